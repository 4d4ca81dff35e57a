// SPDX-License-Identifier: GPL-2.0-only
// Stands in for reg-userspace-consumer, which Debian does not build. Like it, `state` reads back a
// flag of its own, and a write succeeds whatever the regulator does.

#include <linux/regulator/consumer.h>

#include "boardsim.h"

struct output {
  struct regulator* supply;
  struct mutex lock;
  bool enabled;
};

static ssize_t state_show(struct device* dev, struct device_attribute* attr, char* text) {
  const struct output* output = dev_get_drvdata(dev);

  return sysfs_emit(text, "%s\n", str_enabled_disabled(output->enabled));
}

static ssize_t state_store(struct device* dev, struct device_attribute* attr, const char* text,
                           size_t size) {
  struct output* output = dev_get_drvdata(dev);
  const bool wanted = sysfs_streq(text, "enabled") || sysfs_streq(text, "1");

  guard(mutex)(&output->lock);
  if (wanted != output->enabled && !(wanted ? regulator_enable : regulator_disable)(output->supply))
    output->enabled = wanted;
  return size;
}

static DEVICE_ATTR_RW(state);
static struct attribute* output_attrs[] = {&dev_attr_state.attr, NULL};
ATTRIBUTE_GROUPS(output);

static int output_probe(struct platform_device* platform) {
  struct output* output = devm_kzalloc(&platform->dev, sizeof(*output), GFP_KERNEL);

  if (!output) return -ENOMEM;
  mutex_init(&output->lock);
  output->supply = devm_regulator_get(&platform->dev, "vout");
  platform_set_drvdata(platform, output);
  return PTR_ERR_OR_ZERO(output->supply);
}

BOARD_DRIVER(output, output_groups);
