#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "lib/settings/level_text.h"

namespace panelguard {

inline constexpr int kConfigFormat = 1;

enum class Unlisted { kMonitor, kConservative };
enum class Zero { kAuto, kOff, kFloor };

// A value with the place that set it, for faults that show only against a panel.
template <typename T>
struct Located {
  T value;
  std::string where;  // "file:line"
};

// Every key is optional here, so that a later file overrides only what it names.
struct DriveConfig {
  std::optional<std::string> pwm_device;
  std::optional<uint32_t> pwm_channel;
  std::optional<Located<uint32_t>> frequency_hz;
  std::optional<bool> inverted;
  std::optional<std::string> enable;
  std::optional<std::string> supply;
  std::string where;
};

struct PanelConfig {
  std::optional<Located<std::string>> model;
  std::optional<Located<std::string>> backlight;
  std::optional<Located<Level>> min_brightness;
  std::optional<Located<Level>> max_brightness;
  std::optional<Zero> zero;
  std::optional<bool> enforce;
  std::optional<bool> restore;
  std::optional<std::string> temperature_sensor;
  std::optional<DriveConfig> drive;

  bool driven() const { return drive && drive->pwm_device; }
};

struct Config {
  std::optional<Unlisted> unlisted;
  std::map<std::string, PanelConfig> panels;  // By connector.

  PanelConfig For(const std::string& connector) const;
  void Override(const Config& later);
};

// Throws InputError.
Config ParseConfig(std::string_view bytes, const std::string& file);

}  // namespace panelguard
