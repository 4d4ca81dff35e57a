#include "daemon/backlight/sysfs_backlight.h"

#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/stat.h>

#include <array>

#include "lib/base/error.h"
#include "lib/settings/level_text.h"
#include "system/connector_state.h"
#include "system/sysfs.h"

namespace panelguard {
namespace {

// Whether another file system is mounted on the file. It asks nothing of that one.
bool IsCovered(const std::string& path) {
  struct statx file {};
  struct statx directory {};
  return statx(AT_FDCWD, path.c_str(), AT_STATX_DONT_SYNC, 0, &file) == 0 &&
         (file.stx_attributes_mask & ~file.stx_attributes & STATX_ATTR_MOUNT_ROOT) == 0 &&
         statx(AT_FDCWD, Path(path).parent_path().c_str(), 0, 0, &directory) == 0 &&
         (file.stx_dev_major != directory.stx_dev_major ||
          file.stx_dev_minor != directory.stx_dev_minor);
}

// An ordinary file cannot be polled. It can be replaced, so a descriptor of one is not to be kept.
bool IsKernelAttribute(int fd) {
  const UniqueFd poller(epoll_create1(EPOLL_CLOEXEC));
  epoll_event event{};
  return fd >= 0 && (epoll_ctl(poller.get(), EPOLL_CTL_ADD, fd, &event) == 0 || errno != EPERM);
}

}  // namespace

SysfsBacklight::SysfsBacklight(EventLoop& loop, const std::string& syspath,
                               const ConnectorDevice& connector, std::function<void()> on_alarm)
    : loop_(loop),
      syspath_(syspath),
      on_alarm_(std::move(on_alarm)),
      brightness_{syspath + "/brightness"},
      power_{syspath + "/bl_power"},
      connector_(connector),
      reopen_(loop, [this] {
        Open();
        if (!covered_) on_alarm_();
      }) {
  Open();
}

void SysfsBacklight::Open() {
  const std::string actual = syspath_ + "/actual_brightness";
  covered_ = std::ranges::any_of(std::array{brightness_.path, power_.path, actual}, IsCovered);
  if (covered_) return reopen_.Set(Now() + Millis(100));

  for (Attribute* attribute : {&brightness_, &power_}) {
    UniqueFd fd(open(attribute->path.c_str(), O_RDWR | O_CLOEXEC));
    if (IsKernelAttribute(fd.get())) attribute->kept = std::move(fd);
  }
  actual_ = UniqueFd(open(actual.c_str(), O_RDONLY | O_CLOEXEC));
  // Edge-triggered, since the usual way to re-arm is a read, and that can call into firmware.
  // Without the alarm, inotify still reports each write.
  if (IsKernelAttribute(actual_.get()))
    alarm_.emplace(loop_, actual_.get(), on_alarm_, EPOLLPRI | EPOLLET).PutFirst();
}

std::optional<int64_t> SysfsBacklight::Attribute::Read() {
  if (kept) {
    if (const auto value = sysfs::ReadNumber(kept.get())) return value;
    kept = UniqueFd();
  }
  return IsCovered(path) ? std::nullopt : sysfs::ReadNumber(path);
}

void SysfsBacklight::Attribute::Write(uint32_t value) const {
  if (!kept && IsCovered(path)) throw IoError("a gate that has gone still covers " + path);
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
