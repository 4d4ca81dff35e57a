// SPDX-License-Identifier: GPL-2.0-only
// A GPIO chip with its pin controller. As on the Raspberry Pi, a line that is released becomes an
// input again, and its pad then falls low.
//
//   blind  a mask of the pads that read 0 whatever they drive, as on the TI AM62

#include <linux/gpio/driver.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/pinctrl/pinconf.h>
#include <linux/pinctrl/pinctrl.h>

#include "boardsim.h"

#define LINES 32

static unsigned long outputs, levels, blind;

bool board_pad_high(unsigned int line) { return test_bit(line, &levels); }

static void line_set(struct gpio_chip* chip, unsigned int line, int high) {
  high = high && test_bit(line, &outputs);
  assign_bit(line, &levels, high);
  board_note("gpio", line, high, 0, 0, 0);
}

static int line_get(struct gpio_chip* chip, unsigned int line) {
  board_note_read(line);
  return board_pad_high(line) && !test_bit(line, &blind);
}

static int line_output(struct gpio_chip* chip, unsigned int line, int high) {
  set_bit(line, &outputs);
  line_set(chip, line, high);
  return 0;
}

static int line_input(struct gpio_chip* chip, unsigned int line) {
  if (test_and_clear_bit(line, &outputs)) line_set(chip, line, 0);
  return 0;
}

static int line_direction(struct gpio_chip* chip, unsigned int line) {
  return test_bit(line, &outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static void line_free(struct gpio_chip* chip, unsigned int line) { line_input(chip, line); }

static struct gpio_chip lines = {
    .owner = THIS_MODULE,
    .base = -1,
    .ngpio = LINES,
    .get = line_get,
    .set = line_set,
    .free = line_free,
    .get_direction = line_direction,
    .direction_input = line_input,
    .direction_output = line_output,
};

static int pin_configure(struct pinctrl_dev* controller, unsigned int pin, unsigned long* configs,
                         unsigned int count) {
  for (unsigned int i = 0; i < count; i++) {
    if (pinconf_to_config_param(configs[i]) != PIN_CONFIG_OUTPUT) return -ENOTSUPP;
    line_output(&lines, pin, pinconf_to_config_argument(configs[i]));
  }
  return 0;
}

static int no_groups(struct pinctrl_dev* controller) { return 0; }
static const char* no_group_name(struct pinctrl_dev* controller, unsigned int group) { return ""; }

static const struct pinctrl_ops pin_ops = {
    .get_groups_count = no_groups,
    .get_group_name = no_group_name,
    .dt_node_to_map = pinconf_generic_dt_node_to_map_pin,
    .dt_free_map = pinconf_generic_dt_free_map,
};
static const struct pinconf_ops config_ops = {.is_generic = true, .pin_config_set = pin_configure};
static struct pinctrl_pin_desc pins[LINES];
static struct pinctrl_desc pin_controller = {
    .name = "boardsim", .pins = pins, .npins = LINES, .pctlops = &pin_ops, .confops = &config_ops};

static ssize_t blind_store(struct device* dev, struct device_attribute* attr, const char* text,
                           size_t size) {
  return kstrtoul(text, 0, &blind) ?: size;
}

static DEVICE_ATTR_WO(blind);
static struct attribute* gpio_attrs[] = {&dev_attr_blind.attr, NULL};
ATTRIBUTE_GROUPS(gpio);

static int gpio_probe(struct platform_device* platform) {
  struct device* dev = &platform->dev;

  for (unsigned int i = 0; i < LINES; i++)
    pins[i] = (struct pinctrl_pin_desc){i, devm_kasprintf(dev, GFP_KERNEL, "gpio%u", i)};
  lines.parent = dev;
  lines.label = dev_name(dev);
  return PTR_ERR_OR_ZERO(devm_pinctrl_register(dev, &pin_controller, NULL))
             ?: devm_gpiochip_add_data(dev, &lines, NULL);
}

BOARD_DRIVER(gpio, gpio_groups);
