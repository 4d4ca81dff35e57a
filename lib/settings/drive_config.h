#pragma once

#include "lib/settings/config_value.h"

namespace panelguard {

// A line of the GPIO character device.
struct GpioAddress {
  std::string chip;  // Its label, its parent device or its node. Empty means any.
  std::string name;  // If empty, the offset counts.
  uint32_t offset = 0;
  bool active_low = false;

  bool operator==(const GpioAddress&) const = default;
};

// One or the other.
struct SwitchConfig {
  std::string path;  // In sysfs.
  std::optional<GpioAddress> gpio;

  bool operator==(const SwitchConfig&) const = default;
};

// A [panel.CONNECTOR.drive] section.
struct DriveConfig {
  std::optional<std::string> pwm_device;
  std::optional<uint32_t> pwm_channel;
  std::optional<Located<uint32_t>> frequency_hz;
  std::optional<bool> inverted;
  std::optional<SwitchConfig> enable;
  std::optional<SwitchConfig> supply;
  std::string where;

  void Override(const DriveConfig& later);
};

// Throws InputError.
DriveConfig ReadDrive(const TomlTable& table, const std::string& file);

}  // namespace panelguard
