#pragma once

#include "lib/auto/schedule.h"
#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard::automation {

// An alarm in local time. It also rings when the clock is set, the time zone changes or the machine
// resumes, since each can put the time on the other side of an edge.
class WallClock {
 public:
  WallClock(EventLoop& loop, std::function<void()> on_ring);

  static WallTime Time();

  // Without a time it still rings for the other causes.
  void Set(std::optional<WallTime> alarm);

  // Whether the machine has slept since the last call, with or without logind's knowing.
  bool TakeSleep();

 private:
  void WatchZone();

  std::function<void()> on_ring_;
  UniqueFd timer_;
  UniqueFd inotify_;
  int zone_watch_ = -1;
  std::chrono::nanoseconds slept_{};
  FdWatch on_timer_;
  FdWatch on_zone_;
};

}  // namespace panelguard::automation
