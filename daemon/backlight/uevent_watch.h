#pragma once

#include <string>

#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Reports the kernel's own `change` uevent for one device, which is the first word of a new level.
// POLLPRI comes a few lines later, but the uevent wakes udevd, which often takes the writer's
// processor before it gets there.
class UeventWatch {
 public:
  // Throws IoError.
  UeventWatch(EventLoop& loop, const std::string& syspath, std::function<void()> on_change);

 private:
  UniqueFd socket_;
  FdWatch watch_;
};

}  // namespace panelguard
