#include "daemon/backlight/sysfs_backlight.h"

#include <fcntl.h>

#include "lib/settings/level_text.h"
#include "system/connector_state.h"
#include "system/sysfs.h"

namespace panelguard {

SysfsBacklight::SysfsBacklight(EventLoop& loop, const std::string& syspath,
                               const ConnectorDevice& connector, std::function<void()> on_alarm)
    : brightness_{syspath + "/brightness"},
      power_{syspath + "/bl_power"},
      connector_(connector),
      actual_(open((syspath + "/actual_brightness").c_str(), O_RDONLY | O_CLOEXEC)) {
  try {
    // Edge-triggered, since the usual way to re-arm is a read, and that can call into firmware.
    alarm_.emplace(loop, actual_.get(), std::move(on_alarm), EPOLLPRI | EPOLLET).PutFirst();
  } catch (const std::system_error&) {
    return;  // Not a file that can be polled. inotify still reports each write.
  }
  for (Attribute* attribute : {&brightness_, &power_}) {
    attribute->kept = UniqueFd(open(attribute->path.c_str(), O_RDWR | O_CLOEXEC));
  }
}

std::optional<int64_t> SysfsBacklight::Attribute::Read() {
  if (kept) {
    if (const auto value = sysfs::ReadNumber(kept.get())) return value;
    kept = UniqueFd();
  }
  return sysfs::ReadNumber(path);
}

void SysfsBacklight::Attribute::Write(uint32_t value) const {
  sysfs::Write(path, std::to_string(value), kept.get());
}

std::optional<uint32_t> SysfsBacklight::ReadLevel() {
  const auto level = brightness_.Read();
  if (!level || *level < 0 || *level > kHighestLevel) return std::nullopt;
  return static_cast<uint32_t>(*level);
}

std::optional<bool> SysfsBacklight::ReadBlanked() {
  const auto power = power_.Read();
  return power ? std::optional(*power != 0) : std::nullopt;
}

bool SysfsBacklight::ReadConnectorOn() { return !ConnectorBlanked(connector_); }
void SysfsBacklight::WriteLevel(uint32_t level) { brightness_.Write(level); }

void SysfsBacklight::WriteBlanked(bool blanked) {
  constexpr uint32_t kPowerDown = 4;  // FB_BLANK_POWERDOWN
  power_.Write(blanked ? kPowerDown : 0);
}

}  // namespace panelguard
