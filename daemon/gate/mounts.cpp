#include "daemon/gate/mounts.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/base/error.h"
#include "lib/gate/mount_table.h"
#include "system/devices/sysfs.h"
#include "system/files.h"

namespace panelguard::gate {
namespace {

constexpr const char* kMountSource = "panelguard-gate";
constexpr const char* kMountType = "fuse.panelguard-gate";
constexpr const char* kSpareCover = "/run/panelguard-gate";
constexpr const char* kSpareSysfs = "/run/panelguard-gate/sys";
constexpr unsigned long kMountFlags = MS_NOSUID | MS_NODEV | MS_NOEXEC;

void Mount(const char* type, const std::string& path, unsigned long flags,
           const std::string& options) {
  if (mount(kMountSource, path.c_str(), type, kMountFlags | flags, options.c_str()) == 0) return;
  const std::string cause = LastError();
  throw IoError(fmt::format("cannot mount {} on {}: {}", type, path, cause));
}

// Asks nothing of the file's server, which is ourselves. 0 if there is no such file.
dev_t DeviceOf(const std::string& path) {
  struct statx info {};
  if (statx(AT_FDCWD, path.c_str(), AT_STATX_DONT_SYNC, 0, &info) != 0) return 0;
  return makedev(info.stx_dev_major, info.stx_dev_minor);
}

std::string MountTableOf(const std::string& process) {
  return sysfs::ReadBytes("/proc/" + process + "/mountinfo");
}

}  // namespace

void CheckIsLight(const std::string& directory) {
  std::error_code ignored;
  const std::string subsystem = LinkName(Path(directory) / "subsystem");
  if (!directory.starts_with("/sys/devices/") ||
      std::filesystem::canonical(directory, ignored) != directory ||
      (subsystem != "backlight" && subsystem != "leds")) {
    throw IoError(directory + " is not a backlight");
  }
}

void CheckWritersAreVisible() {
  if (!MountTableOf("1").empty()) return;
  throw IoError(
      "/proc hides other processes, so it cannot tell which are sandboxed; add the group of "
      "hidepid's gid= to SupplementaryGroups= of panelguard-gate.service");
}

FileMount::FileMount(std::string path, int fuse_fd) : path_(std::move(path)) {
  Mount(kMountType, path_, 0,
        fmt::format("fd={},rootmode={:o},user_id=0,group_id=0,allow_other,default_permissions",
                    fuse_fd, S_IFREG));
  device_ = DeviceOf(path_);
}

FileMount::~FileMount() {
  if (InPlace()) umount2(path_.c_str(), MNT_DETACH | UMOUNT_NOFOLLOW);
}

// The lookup is also what makes the kernel drop a mount whose device has gone.
bool FileMount::InPlace() const { return DeviceOf(path_) == device_; }

std::optional<bool> FileMount::ReadOnlyFor(pid_t process) const {
  const std::string table = MountTableOf(std::to_string(process));
  if (table.empty()) return std::nullopt;
  return CoversOnlyReadOnlyMounts(table, fmt::format("{}:{}", major(device_), minor(device_)));
}

void MountSpareSysfs() {
  for (const char* directory : {kSpareCover, kSpareSysfs}) (void)mkdir(directory, 0700);
  Mount("sysfs", kSpareSysfs, 0, "");
  // It is writable, as a container's own has to be, and it reaches every sandbox.
  Mount("tmpfs", kSpareCover, MS_RDONLY, "mode=0,size=4k");
}

void RemoveMounts() {
  for (const std::string& path : MountPointsOfType(MountTableOf("self"), kMountType)) {
    // MNT_FORCE releases whoever still waits for an answer.
    if (umount2(path.c_str(), MNT_FORCE | MNT_DETACH | UMOUNT_NOFOLLOW) != 0 && errno != ENOENT &&
        errno != EINVAL) {
      const std::string cause = LastError();
      throw IoError(fmt::format("cannot unmount {}: {}", path, cause));
    }
    AnnounceChange(Path(path).parent_path());
  }
  for (const char* path : {kSpareCover, kSpareSysfs}) umount2(path, MNT_DETACH | UMOUNT_NOFOLLOW);
  for (const char* directory : {kSpareSysfs, kSpareCover}) (void)rmdir(directory);
}

void AnnounceChange(const std::string& directory) {
  try {
    sysfs::Write(directory + "/uevent", "change");
  } catch (const IoError&) {
    return;  // The device has gone, which is announcement enough.
  }
}

}  // namespace panelguard::gate
