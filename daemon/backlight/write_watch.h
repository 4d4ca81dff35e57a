#pragma once

#include <string>

#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Reports writes to a backlight's attributes. It is the only word that there is of one to bl_power.
class WriteWatch {
 public:
  using OnWrite = std::function<void(bool to_bl_power)>;

  WriteWatch(EventLoop& loop, OnWrite on_write);

  // Replaces the directory being watched. Returns why it cannot be, or nothing.
  std::string Watch(const std::string& directory);

 private:
  EventLoop& loop_;
  OnWrite on_write_;
  UniqueFd inotify_;
  int descriptor_ = -1;
  std::optional<FdWatch> watch_;
};

}  // namespace panelguard
