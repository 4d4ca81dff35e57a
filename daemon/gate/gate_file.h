#pragma once

#include <map>

#include "daemon/gate/fuse_connection.h"
#include "lib/gate/use_count.h"

namespace panelguard::gate {

// A FUSE file that stands for one numeric attribute, and behaves as sysfs does. Every request is
// answered at once.
class GateFile {
 public:
  struct Contents {
    std::function<std::optional<uint64_t>()> read;     // Gives nothing once the device has gone.
    std::function<std::errc(std::string_view)> write;  // Empty for an attribute that takes none.
    std::function<void()> on_written;                  // Once the writer has its answer.
  };

  // `real_fd` is the attribute, and must outlive this file. Throws IoError.
  GateFile(FuseConnection::Device device, int real_fd, Contents contents);
  GateFile(const GateFile&) = delete;
  GateFile& operator=(const GateFile&) = delete;
  ~GateFile();

  FuseConnection& connection() { return connection_; }

  // The value has changed. Wakes those who poll for POLLPRI.
  void Notify();

  // A read through the page cache leaves the kernel with that text's length as the file's size.
  void ForgetCachedSize();

  void RefuseWritersUntil(TimePoint time) { refuse_writers_until_ = time; }

  // A program in poll() asks again just as it is being frozen, and would then stop the sleep. So
  // any that is still running is answered such that the kernel never asks again.
  void SetAsleep(bool asleep);
  bool can_poll() const { return can_poll_; }

  // Once a stand-in covers it. TakeBusy() ends the count, and says whether it is in steady use.
  void CountUses() { uses_.emplace(); }
  bool TakeBusy();

 private:
  // A descriptor that has been read or polled.
  struct Reader {
    std::string text;  // As of the last read from the start.
    bool stale = true;
    Owned<fuse_pollhandle, fuse_pollhandle_destroy> poller;
  };

  static fuse_lowlevel_ops Operations();
  static void Wake(Reader& reader);
  Reader& ReaderOf(const fuse_file_info& file);
  void ForgetAttributes();
  int CheckAttributes();

  void GetAttributes(fuse_req_t request, fuse_file_info* file);
  void SetAttributes(fuse_req_t request, struct stat* wanted, int which, fuse_file_info* file);
  void Open(fuse_req_t request, fuse_file_info* file);
  void Read(fuse_req_t request, size_t size, off_t offset, fuse_file_info* file);
  void Write(fuse_req_t request, const char* text, size_t size, off_t offset, fuse_file_info* file);
  void Poll(fuse_req_t request, fuse_file_info* file, fuse_pollhandle* poller);
  void Release(fuse_req_t request, fuse_file_info* file);

  int real_fd_;
  Contents contents_;
  FuseConnection connection_;
  struct stat told_ {};  // What the kernel checks permissions against.
  std::map<uint64_t, Reader> readers_;
  uint64_t last_handle_;
  std::optional<UseCount> uses_;
  TimePoint refuse_writers_until_;
  bool page_cached_ = false;
  bool asleep_ = false;
  bool can_poll_ = true;
};

}  // namespace panelguard::gate
