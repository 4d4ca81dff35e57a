#pragma once

#define FUSE_USE_VERSION 35
#include <fuse_lowlevel.h>

#include <map>
#include <optional>
#include <string>

#include "daemon/gate/mounts.h"
#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard::gate {

// A FUSE file that stands over one numeric attribute, and behaves as sysfs does. Every request is
// answered at once.
class GateFile {
 public:
  struct Contents {
    std::function<uint64_t()> read;
    std::function<std::errc(uint64_t)> write;  // Empty for an attribute that takes none.
    bool decimal = false;
    std::function<void()> on_written;  // Once the writer has its answer.
    std::function<void(const std::string& reason)> on_lost;
  };

  // `real_fd` is the covered file, and must outlive this one. The kernel signals `watcher` for
  // each request. Throws IoError.
  GateFile(EventLoop& loop, std::string path, int real_fd, pid_t watcher, Contents contents);
  GateFile(const GateFile&) = delete;
  GateFile& operator=(const GateFile&) = delete;
  ~GateFile();

  // Wakes those who poll for POLLPRI.
  void Notify();

  bool InPlace() const { return mount_ && mount_->InPlace(); }
  const std::string& path() const { return path_; }

 private:
  struct Opened {
    std::string text;  // As of the last read from the start.
    bool stale = true;
    Owned<fuse_pollhandle, fuse_pollhandle_destroy> poller;
  };

  static fuse_lowlevel_ops Operations();
  bool ServeOne();
  int CheckAccess(fuse_req_t request, bool writing);

  void GetAttributes(fuse_req_t request, fuse_file_info* file);
  void SetAttributes(fuse_req_t request, struct stat* wanted, int which, fuse_file_info* file);
  void Open(fuse_req_t request, fuse_file_info* file);
  void Read(fuse_req_t request, size_t size, off_t offset, fuse_file_info* file);
  void Write(fuse_req_t request, const char* text, size_t size, off_t offset, fuse_file_info* file);
  void Poll(fuse_req_t request, fuse_file_info* file, fuse_pollhandle* poller);
  void Release(fuse_req_t request, fuse_file_info* file);

  std::string path_;
  int real_fd_;
  Contents contents_;
  struct stat told_ {};  // What the kernel checks permissions against.
  std::map<uint64_t, Opened> opened_;
  uint64_t opens_ = 0;

  Owned<fuse_session, fuse_session_destroy> session_;
  Owned<void, free> buffer_;
  std::optional<FileMount> mount_;
  std::optional<FdWatch> requests_;
};

}  // namespace panelguard::gate
