#include "daemon/drive/sysfs_drive.h"

#include <fmt/core.h>

#include "lib/base/error.h"
#include "system/files.h"
#include "system/sysfs.h"

namespace panelguard {
namespace {

// Chip numbers change between kernels and boots; the parent's name does not.
Path FindChip(const std::string& device) {
  for (const Path& chip : ListDirectory("/sys/class/pwm")) {
    std::error_code ignored;
    Path parent = std::filesystem::read_symlink(chip, ignored).parent_path();
    if (parent.filename() == "pwm" && device != "pwm") parent = parent.parent_path();
    if (parent.filename() == device || LinkName(chip / "device") == device) return chip;
  }
  throw IoError(fmt::format("no chip in /sys/class/pwm belongs to '{}'", device));
}

std::optional<bool> ReadSwitch(const std::optional<std::string>& path) {
  if (!path) return std::nullopt;
  const std::string text = sysfs::ReadText(*path);
  if (text == "1" || text == "enabled") return true;
  if (text == "0" || text == "disabled") return false;
  throw IoError(fmt::format("cannot read the switch {}; a GPIO has to be exported first", *path));
}

// Never `direction`: writing "out" there drives the line low.
void WriteSwitch(const std::string& path, bool on) {
  const bool regulator = path.ends_with("/state");
  sysfs::Write(path, regulator ? (on ? "enabled" : "disabled") : (on ? "1" : "0"));
}

}  // namespace

Wiring::Wiring(const DriveConfig& drive)
    : pwm_device(drive.pwm_device.value_or("")),
      pwm_channel(drive.pwm_channel.value_or(0)),
      enable(drive.enable),
      supply(drive.supply) {}

void SysfsDrive::OpenChannel() {
  if (!channel_.empty() && Exists(channel_)) return;
  const Path chip = FindChip(wiring_.pwm_device);
  channel_ = chip / fmt::format("pwm{}", wiring_.pwm_channel);
  try {
    if (!Exists(channel_)) sysfs::Write(chip / "export", std::to_string(wiring_.pwm_channel));
  } catch (const IoError& error) {
    throw IoError(
        fmt::format("{}; the channel must exist, and no driver may hold it", error.what()));
  }
}

Lines SysfsDrive::Read() {
  OpenChannel();
  const auto number = [&](const char* name) {
    const auto value = sysfs::ReadNumber(channel_ + name);
    if (!value || *value < 0) throw IoError(fmt::format("cannot read {}{}", channel_, name));
    return static_cast<uint64_t>(*value);
  };
  return {.supply = ReadSwitch(wiring_.supply),
          .enable = ReadSwitch(wiring_.enable),
          .pwm_enabled = number("/enable") != 0,
          .inverted = sysfs::ReadText(channel_ + "/polarity") == "inversed",
          .period_ns = number("/period"),
          .duty_ns = number("/duty_cycle")};
}

void SysfsDrive::Write(Line line, uint64_t value) {
  switch (line) {
    case Line::kSupply:
      return WriteSwitch(wiring_.supply.value_or(""), value != 0);
    case Line::kEnable:
      return WriteSwitch(wiring_.enable.value_or(""), value != 0);
    case Line::kPwmEnable:
      return sysfs::Write(channel_ + "/enable", std::to_string(value));
    case Line::kPolarity:
      return sysfs::Write(channel_ + "/polarity", value != 0 ? "inversed" : "normal");
    case Line::kPeriod:
      return sysfs::Write(channel_ + "/period", std::to_string(value));
    case Line::kDuty:
      return sysfs::Write(channel_ + "/duty_cycle", std::to_string(value));
  }
}

}  // namespace panelguard
