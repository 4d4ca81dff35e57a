// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

// Adds a line to /proc/panelsim: the kernel's clock, `what` and `index`, the values, the writer.
void board_note(const char* what, unsigned int index, u64 a, u64 b, u64 c, u64 d);

// Logs the first read of a line since another program wrote, to show when that could be known.
void board_note_read(unsigned int line);

// The level on a pad, whatever the GPIO chip reads back.
bool board_pad_high(unsigned int line);

extern struct platform_driver board_aux_driver, board_display_driver, board_gpio_driver,
    board_output_driver, board_pwm_driver;

#define BOARD_DRIVER(part, attribute_groups)                                               \
  static const struct of_device_id part##_ids[] = {{.compatible = "boardsim," #part}, {}}; \
  struct platform_driver board_##part##_driver = {.probe = part##_probe,                   \
                                                  .driver = {.name = "boardsim-" #part,    \
                                                             .of_match_table = part##_ids, \
                                                             .dev_groups = attribute_groups}}
