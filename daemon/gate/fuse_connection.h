#pragma once

#define FUSE_USE_VERSION 35
#include <fuse_lowlevel.h>

#include <optional>
#include <string>
#include <vector>

#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard::gate {

// The kernel's connection to one FUSE file. It lasts while anything has the file mounted or open,
// and systemd holds it too, so that the next gate can take it over from one that has ended.
class FuseConnection {
 public:
  struct Device {
    std::string name;   // In systemd's descriptor store.
    std::string path;   // Of the real file.
    UniqueFd unstored;  // Until it is served, a new one must end with us: it may be too writable.
  };

  // Mounts a new file over `path`. Throws IoError.
  static Device Mount(const std::string& path, int real_fd);

  static std::vector<Device> Inherited();

  // `server` is the user data of each request. Throws IoError.
  FuseConnection(Device device, const fuse_lowlevel_ops& operations, void* server);

  // Until this is called, requests wait. `on_end` is called when nothing uses the file any more.
  void Serve(EventLoop& loop, std::function<void()> on_end);

  // The kernel signals that process for each request, so that it can watch us with no heartbeat.
  void SignalRequestsTo(pid_t watcher);

  // Makes the end of this object the end of the connection: any user then gets ENOTCONN.
  void Abandon();

  fuse_session* session() const { return session_.get(); }
  bool ended() const { return ended_; }
  uint64_t requests() const { return requests_; }

 private:
  void RepeatInit();

  Device device_;
  Owned<fuse_session, fuse_session_destroy> session_;
  Owned<void, free> buffer_;
  std::optional<FdWatch> watch_;
  uint64_t requests_ = 0;
  bool ended_ = false;
};

}  // namespace panelguard::gate
