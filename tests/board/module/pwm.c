// SPDX-License-Identifier: GPL-2.0-only
// A PWM chip. As on Rockchip and Allwinner, a channel that was never set up reads "inversed".
//
//   preset  "CHANNEL PERIOD DUTY ENABLED INVERSED" sets the registers, as a boot loader would

#include <linux/pwm.h>

#include "boardsim.h"

#define CHANNELS 4

struct registers {
  u32 first_index;  // Of its channels in the log.
  struct pwm_state channels[CHANNELS];
};

static int channel_apply(struct pwm_chip* chip, struct pwm_device* pwm,
                         const struct pwm_state* state) {
  struct registers* registers = pwmchip_get_drvdata(chip);

  registers->channels[pwm->hwpwm] = *state;
  board_note("pwm", registers->first_index + pwm->hwpwm, state->period, state->duty_cycle,
             state->enabled, state->polarity);
  return 0;
}

static int channel_read(struct pwm_chip* chip, struct pwm_device* pwm, struct pwm_state* state) {
  struct registers* registers = pwmchip_get_drvdata(chip);

  *state = registers->channels[pwm->hwpwm];
  return 0;
}

static const struct pwm_ops channel_ops = {.apply = channel_apply, .get_state = channel_read};

static ssize_t preset_store(struct device* dev, struct device_attribute* attr, const char* text,
                            size_t size) {
  struct registers* registers = dev_get_drvdata(dev);
  unsigned int channel, period, duty, enabled, inversed;

  if (sscanf(text, "%u %u %u %u %u", &channel, &period, &duty, &enabled, &inversed) != 5 ||
      channel >= CHANNELS)
    return -EINVAL;
  registers->channels[channel] = (struct pwm_state){
      .period = period, .duty_cycle = duty, .enabled = enabled, .polarity = inversed};
  return size;
}

static DEVICE_ATTR_WO(preset);
static struct attribute* pwm_attrs[] = {&dev_attr_preset.attr, NULL};
ATTRIBUTE_GROUPS(pwm);

static int pwm_probe(struct platform_device* platform) {
  struct device* dev = &platform->dev;
  struct registers* registers;
  struct pwm_chip* chip;
  u32 cells = 0;

  // With one cell, as on the PXA, there is one channel and the cell is its period.
  of_property_read_u32(dev->of_node, "#pwm-cells", &cells);
  chip = devm_pwmchip_alloc(dev, cells == 1 ? 1 : CHANNELS, sizeof(*registers));
  if (IS_ERR(chip)) return PTR_ERR(chip);
  if (cells == 1) chip->of_xlate = of_pwm_single_xlate;
  chip->ops = &channel_ops;
  registers = pwmchip_get_drvdata(chip);
  of_property_read_u32(dev->of_node, "boardsim,first-index", &registers->first_index);
  for (int i = 0; i < CHANNELS; i++) registers->channels[i].polarity = PWM_POLARITY_INVERSED;
  dev_set_drvdata(dev, registers);
  return devm_pwmchip_add(dev, chip);
}

BOARD_DRIVER(pwm, pwm_groups);
