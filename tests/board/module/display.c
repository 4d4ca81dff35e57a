// SPDX-License-Identifier: GPL-2.0-only
// A display controller that finds its panel through the device tree's graph, and an eDP
// panel's AUX channel, which answers only while the panel has its supply.

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_simple_kms_helper.h>

#include "boardsim.h"

struct display {
  struct drm_device drm;
  struct drm_simple_display_pipe pipe;
};

DEFINE_DRM_GEM_FOPS(display_fops);

static const struct drm_driver display_card = {
    .name = "boardsim",
    .desc = "Emulated display controller",
    .date = "0",
    .driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
    .fops = &display_fops,
    DRM_GEM_SHMEM_DRIVER_OPS,
};

static const struct drm_mode_config_funcs display_modes = {
    .atomic_check = drm_atomic_helper_check,
    .atomic_commit = drm_atomic_helper_commit,
    .fb_create = drm_gem_fb_create,
};

static int display_probe(struct platform_device* platform) {
  static const u32 format = DRM_FORMAT_XRGB8888;
  struct device* dev = &platform->dev;
  struct drm_bridge* panel = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
  struct display* display;
  struct drm_device* drm;
  int error;

  if (IS_ERR(panel)) return PTR_ERR(panel);
  display = devm_drm_dev_alloc(dev, &display_card, struct display, drm);
  if (IS_ERR(display)) return PTR_ERR(display);
  drm = &display->drm;
  error = drmm_mode_config_init(drm);
  if (error) return error;
  drm->mode_config.max_width = drm->mode_config.max_height = 2048;
  drm->mode_config.funcs = &display_modes;
  error = drm_simple_display_pipe_init(drm, &display->pipe, NULL, &format, 1, NULL, NULL)
              ?: drm_simple_display_pipe_attach_bridge(&display->pipe, panel);
  if (error) return error;
  drm_mode_config_reset(drm);
  return drm_dev_register(drm, 0);
}

BOARD_DRIVER(display, NULL);

static ssize_t aux_transfer(struct drm_dp_aux* aux, struct drm_dp_aux_msg* message) {
  static u8 offset;
  int size = 0;
  const u8* edid = of_get_property(aux->dev->of_node, "boardsim,edid", &size);
  const unsigned int request = message->request & ~DP_AUX_I2C_MOT;
  u8* bytes = message->buffer;
  u32 supply_line = 0;

  of_property_read_u32(aux->dev->of_node, "boardsim,supply-line", &supply_line);
  board_note("aux", 0, board_pad_high(supply_line), 0, 0, 0);
  if (!edid || !board_pad_high(supply_line)) return -EIO;
  for (size_t i = 0; i < message->size; i++) {
    if (request == DP_AUX_I2C_WRITE) offset = bytes[i];
    if (request == DP_AUX_I2C_READ) bytes[i] = edid[offset++ % size];
    if (request == DP_AUX_NATIVE_READ) bytes[i] = 0;
  }
  message->reply = DP_AUX_NATIVE_REPLY_ACK | DP_AUX_I2C_REPLY_ACK;
  return message->size;
}

static int aux_probe(struct platform_device* platform) {
  static struct drm_dp_aux aux = {.name = "boardsim", .transfer = aux_transfer};

  aux.dev = &platform->dev;
  drm_dp_aux_init(&aux);
  return devm_of_dp_aux_populate_bus(&aux, NULL);
}

BOARD_DRIVER(aux, NULL);
