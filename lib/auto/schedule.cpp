#include "lib/auto/schedule.h"

#include <ctime>

namespace panelguard::automation {
namespace {

using WholeDays = std::chrono::days;
using LocalTime = std::chrono::local_seconds;

// A board without a battery starts in 1970, or in 2000.
constexpr std::chrono::sys_days kEarliestSetClock = std::chrono::year(2020) / 1 / 1;

LocalTime ToLocal(WallTime time, const Zone& zone) {
  return LocalTime(time.time_since_epoch() + zone(time));
}

// The first moment at which the clock on the wall shows `local` or later.
WallTime FirstReaching(LocalTime local, const Zone& zone) {
  const WallTime as_utc(local.time_since_epoch());
  const Seconds before = zone(as_utc - kDay);
  const Seconds after = zone(as_utc + kDay);
  WallTime early = as_utc - std::max(before, after);
  WallTime late = as_utc - std::min(before, after);
  if (ToLocal(early, zone) >= local) return early;
  while (late - early > Seconds(1)) {
    const WallTime middle = early + (late - early) / 2;
    (ToLocal(middle, zone) >= local ? late : early) = middle;
  }
  return late;
}

// A period whose time it is, and the day on which it started.
struct Running {
  Period period;
  std::chrono::weekday since;
};

bool StartsOn(const Period& period, std::chrono::weekday day) {
  return period.days.test(day.iso_encoding() - 1);
}

bool Overrides(const Period& later, const Running& earlier) {
  // Opening hours set no level of their own.
  if (later.opens && earlier.period.percent) return false;
  // Friday's night runs to its end, whatever is said of Saturdays.
  return !later.whole_days() || StartsOn(later, earlier.since);
}

// `running` is in the order of the file.
std::optional<Period> InForce(const std::vector<Period>& schedule,
                              const std::vector<Running>& running) {
  const Running* winner = nullptr;
  bool open = false;
  for (const Running& one : running) {
    open |= one.period.opens;
    if (winner == nullptr || Overrides(one.period, *winner)) winner = &one;
  }
  const auto period = winner != nullptr ? std::optional(winner->period) : std::nullopt;
  const auto hours = std::ranges::find_if(schedule, &Period::opens);
  if (hours == schedule.end() || open || IsOff(period)) return period;
  return Period{.wake_for = hours->wake_for};
}

}  // namespace

ScheduleState ScheduleAt(const std::vector<Period>& schedule, WallTime now, const Zone& zone) {
  if (now < kEarliestSetClock) return {.clock_unset = !schedule.empty()};
  ScheduleState state;
  std::vector<Running> running;
  const auto today = std::chrono::floor<WholeDays>(ToLocal(now, zone));
  for (const Period& period : schedule) {
    for (auto day = today - WholeDays(1); day <= today + WholeDays(7); day += WholeDays(1)) {
      if (!StartsOn(period, std::chrono::weekday(day))) continue;
      const auto last_day = period.to > period.from ? day : day + WholeDays(1);
      const WallTime start = FirstReaching(day + period.from, zone);
      const WallTime end = FirstReaching(last_day + period.to, zone);
      if (end <= now) continue;
      const WallTime edge = start <= now ? end : start;
      state.next_edge = std::min(edge, state.next_edge.value_or(edge));
      if (start <= now) running.push_back({period, std::chrono::weekday(day)});
    }
  }
  state.period = InForce(schedule, running);
  return state;
}

Seconds LocalZone(WallTime time) {
  const auto seconds = static_cast<time_t>(time.time_since_epoch().count());
  tm local{};
  return Seconds(localtime_r(&seconds, &local) != nullptr ? local.tm_gmtoff : 0);
}

}  // namespace panelguard::automation
