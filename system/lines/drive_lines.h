#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/light/direct/direct_light.h"
#include "lib/settings/drive_config.h"
#include "system/files.h"

// Finds the lines that a [drive] section names, and changes none of them.
namespace panelguard {

// The chip in /sys/class/pwm whose parent is `device`. Throws IoError.
Path FindPwmChip(const std::string& device);

// One channel's lines of debugfs's pwm. Empty if that cannot be read.
std::string ReadPwmChannel(const std::string& device, uint32_t channel);

// A GPIO's `value` or a regulator consumer's `state`. Throws IoError, with what the kernel lacks.
bool ReadSysfsSwitch(const std::string& path);

// The regulator behind a consumer's `state`, in /sys/class/regulator.
std::optional<Path> FindRegulator(const Path& state);

// `ours_on` is that consumer's own flag.
Rail ReadRail(const Path& regulator, bool ours_on);

// Whether a name and an offset, say, lead to one line.
bool SameGpioLine(const SwitchConfig& one, const SwitchConfig& other);

struct LineCheck {
  std::string key;  // "pwm", "enable" or "supply"
  bool usable = false;
  std::string detail;
};

// Whether each line exists and is free.
std::vector<LineCheck> CheckLines(const DriveConfig& drive);

}  // namespace panelguard
