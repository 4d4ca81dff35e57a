#pragma once

#include "system/devices/udev.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Says when to scan the devices again. Create it before the first scan, so that nothing is missed.
class HotplugMonitor {
 public:
  HotplugMonitor(EventLoop& loop, std::function<void()> on_devices, std::function<void()> on_level);

 private:
  void Drain();

  std::function<void()> on_devices_;
  std::function<void()> on_level_;
  Udev udev_;
  UdevMonitor monitor_;
  std::optional<FdWatch> watch_;
};

}  // namespace panelguard
