#pragma once

#include "lib/settings/config_value.h"

namespace panelguard {

// A [panel.CONNECTOR.drive] section.
struct DriveConfig {
  std::optional<std::string> pwm_device;
  std::optional<uint32_t> pwm_channel;
  std::optional<Located<uint32_t>> frequency_hz;
  std::optional<bool> inverted;
  std::optional<std::string> enable;
  std::optional<std::string> supply;
  std::string where;

  void Override(const DriveConfig& later);
};

// Throws InputError.
DriveConfig ReadDrive(const TomlTable& table, const std::string& file);

}  // namespace panelguard
