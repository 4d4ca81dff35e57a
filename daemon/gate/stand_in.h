#pragma once

#include "daemon/gate/mounts.h"
#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard::gate {

// A plain file that takes the place of one of the gate's while the machine sleeps. A program that
// waits for the gate cannot be frozen, and the gate may be frozen first. This file needs no server.
class StandIn {
 public:
  // It has the owner and mode of `real_fd`, and starts read-only. Throws.
  StandIn(EventLoop& loop, const std::string& path, int real_fd, uint64_t value,
          std::function<void(std::string_view text)> on_write);

  dev_t device() const { return mount_ ? mount_->device() : 0; }

  // Whoever has it open is still heard afterwards.
  void Unmount();

 private:
  void Read();

  std::function<void(std::string_view)> on_write_;
  std::string text_;
  UniqueFd file_;
  std::optional<InotifyWatch> writes_;
  std::optional<FileMount> mount_;
};

}  // namespace panelguard::gate
