#include "lib/settings/drive_config.h"

#include <fmt/core.h>

namespace panelguard {
namespace {

// The daemon writes to this path as root, so it has to be a switch.
std::optional<std::string> ReadSwitch(const TomlTable& table, std::string_view key) {
  auto path = table.Text(key);
  if (path && (!path->starts_with("/sys/") || path->find("/../") != std::string::npos ||
               !(path->ends_with("/value") || path->ends_with("/state")))) {
    throw table.Error(key, "must be a GPIO's 'value' or a regulator's 'state', under /sys");
  }
  return path;
}

}  // namespace

DriveConfig ReadDrive(const TomlTable& table, const std::string& file) {
  constexpr uint32_t kHighestHz = 10'000'000;
  table.AllowOnly({"pwm_device", "pwm_channel", "frequency_hz", "polarity", "enable", "supply"});
  const auto polarity = table.Choice("polarity", {"normal", "inversed", "inverted"});
  DriveConfig drive{.pwm_device = table.Text("pwm_device"),
                    .pwm_channel = table.Count("pwm_channel", 0, UINT16_MAX),
                    .frequency_hz = Locate(table.Count("frequency_hz", 1, kHighestHz), table,
                                           "frequency_hz", file),
                    .inverted = polarity ? std::optional(*polarity != 0) : std::nullopt,
                    .enable = ReadSwitch(table, "enable"),
                    .supply = ReadSwitch(table, "supply"),
                    .where = fmt::format("{}:{}", file, table.line())};
  if (drive.enable && drive.enable == drive.supply) {
    throw table.Error("supply", "and 'enable' name the same switch");
  }
  return drive;
}

void DriveConfig::Override(const DriveConfig& later) {
  Take(pwm_device, later.pwm_device);
  Take(pwm_channel, later.pwm_channel);
  Take(frequency_hz, later.frequency_hz);
  Take(inverted, later.inverted);
  Take(enable, later.enable);
  Take(supply, later.supply);
  where = later.where;
}

}  // namespace panelguard
