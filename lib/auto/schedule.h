#pragma once

#include <functional>

#include "lib/auto/config.h"

namespace panelguard::automation {

using WallTime = std::chrono::sys_seconds;

// How far local time is ahead of UTC at a given moment.
using Zone = std::function<Seconds(WallTime)>;

struct ScheduleState {
  std::optional<Period> period;  // In force.
  std::optional<WallTime> next_edge;
  bool clock_unset = false;  // No period applies then.
};

// Of periods that overlap the last in the file applies, and outside any opening hours the screen is
// off.
//
// It depends on nothing but `now`, so a clock may jump and a machine may sleep. A time of day that
// summer time skips counts as the moment of the skip, and one that it repeats as the first of the
// two.
ScheduleState ScheduleAt(const std::vector<Period>& schedule, WallTime now, const Zone& zone);

// The C library's, as of the last tzset().
Seconds LocalZone(WallTime time);

}  // namespace panelguard::automation
