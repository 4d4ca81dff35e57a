#pragma once

#include <string>

#include "daemon/system/sysfs.h"
#include "lib/kernel_light.h"
#include "lib/level_text.h"

namespace panelguard {

class SysfsBacklight final : public BacklightPort {
 public:
  SysfsBacklight(const std::string& syspath, std::string connector_syspath)
      : brightness_(syspath + "/brightness"),
        power_(syspath + "/bl_power"),
        connector_(std::move(connector_syspath)) {}

  std::optional<uint32_t> ReadLevel() override {
    const auto level = sysfs::ReadNumber(brightness_);
    if (!level || *level < 0 || *level > kHighestLevel) return std::nullopt;
    return static_cast<uint32_t>(*level);
  }

  std::optional<bool> ReadBlanked() override {
    const auto power = sysfs::ReadNumber(power_);
    return power ? std::optional(*power != 0) : std::nullopt;
  }

  bool ReadConnectorOn() override { return !sysfs::ConnectorBlanked(connector_); }
  void WriteLevel(uint32_t level) override { sysfs::Write(brightness_, std::to_string(level)); }

  // 4 is FB_BLANK_POWERDOWN.
  void WriteBlanked(bool blanked) override { sysfs::Write(power_, blanked ? "4" : "0"); }

 private:
  std::string brightness_;
  std::string power_;
  std::string connector_;
};

}  // namespace panelguard
