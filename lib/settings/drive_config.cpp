#include "lib/settings/drive_config.h"

#include <fmt/core.h>

namespace panelguard {
namespace {

GpioAddress ReadGpioAddress(const TomlTable& table) {
  table.AllowOnly({"chip", "line", "active_low"});
  GpioAddress address{.chip = table.Text("chip").value_or(""),
                      .active_low = table.Flag("active_low").value_or(false)};
  if (!table.Has("line"))
    throw table.Error("line", "is missing: give its name, or its offset and the 'chip'");
  if (table.IsText("line")) {
    address.name = table.Text("line").value_or("");
    if (address.name.empty()) throw table.Error("line", "is empty");
    return address;
  }
  address.offset = table.Count("line", 0, UINT16_MAX).value_or(0);
  if (address.chip.empty())
    throw table.Error("line", "is an offset, so it needs a 'chip'; gpiodetect lists them");
  return address;
}

std::optional<SwitchConfig> ReadSwitch(const TomlTable& table, std::string_view key) {
  if (!table.Has(key)) return std::nullopt;
  if (const auto line = table.IsTable(key) ? table.Table(key) : std::nullopt)
    return SwitchConfig{.gpio = ReadGpioAddress(*line)};
  // The daemon writes to this path as root, so it has to be a switch.
  const std::string path = table.IsText(key) ? table.Text(key).value_or("") : "";
  if (!path.starts_with("/sys/") || path.find("/../") != std::string::npos ||
      !(path.ends_with("/value") || path.ends_with("/state"))) {
    throw table.Error(key,
                      "must be a GPIO's 'value' or a regulator's 'state', under /sys, or a GPIO "
                      "line such as { line = \"LCD_BL_EN\" }");
  }
  return SwitchConfig{.path = path};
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
