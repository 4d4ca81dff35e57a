#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

// What the gate does to the mount table. Failures throw IoError.
namespace panelguard::gate {

// Refuses all but a backlight or a LED in sysfs: the daemon is not lent the right to mount.
void CheckIsLight(const std::string& directory);

// Refuses a /proc that hides other processes, whose mounts ReadOnlyFor() has to read.
void CheckWritersAreVisible();

// One file, served through `fuse_fd`, that stands over another for as long as the object lives.
class FileMount {
 public:
  FileMount(std::string path, int fuse_fd);
  FileMount(const FileMount&) = delete;
  FileMount& operator=(const FileMount&) = delete;
  ~FileMount();

  // False once the device has gone, or somebody else has unmounted it.
  bool InPlace() const;

  // A new mount arrives writable even in a sandbox whose /sys is read-only. Empty if there is no
  // telling.
  std::optional<bool> ReadOnlyFor(pid_t process) const;

 private:
  std::string path_;
  dev_t device_ = 0;
};

// The kernel lets an unprivileged container mount sysfs only while some sysfs in the namespace has
// nothing over its files. This keeps such a one, where no path leads to it.
void MountSpareSysfs();

// Takes down whatever a gate has mounted, this one or an earlier one.
void RemoveMounts();

// Makes desktops read the level again, when what the file shows has changed without a write.
void AnnounceChange(const std::string& directory);

}  // namespace panelguard::gate
