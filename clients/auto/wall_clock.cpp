#include "clients/auto/wall_clock.h"

#include <sys/inotify.h>
#include <sys/timerfd.h>

#include <array>
#include <limits>

namespace panelguard::automation {

WallClock::WallClock(EventLoop& loop, std::function<void()> on_ring)
    : on_ring_(std::move(on_ring)),
      timer_(timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC)),
      inotify_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)),
      on_timer_(loop, timer_.get(),
                [this] {
                  Set(std::nullopt);
                  on_ring_();
                }),
      on_zone_(loop, inotify_.get(), [this] {
        WatchZone();
        on_ring_();
      }) {
  WatchZone();
  TakeSleep();
  Set(std::nullopt);
}

WallTime WallClock::Time() { return std::chrono::floor<Seconds>(std::chrono::system_clock::now()); }

void WallClock::Set(std::optional<WallTime> alarm) {
  const itimerspec time{
      .it_value = {.tv_sec = alarm ? static_cast<time_t>(alarm->time_since_epoch().count())
                                   : std::numeric_limits<time_t>::max()}};
  const int flags = TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET;
  // The clock was set while this alarm was being worked out, so it rings at once.
  if (timerfd_settime(timer_.get(), flags, &time, nullptr) != 0 && errno == ECANCELED) {
    const itimerspec past{.it_value = {.tv_nsec = 1}};
    (void)timerfd_settime(timer_.get(), flags, &past, nullptr);
  }
}

bool WallClock::TakeSleep() {
  timespec boot{};
  (void)clock_gettime(CLOCK_BOOTTIME, &boot);
  const auto slept =
      Seconds(boot.tv_sec) + std::chrono::nanoseconds(boot.tv_nsec) - Now().time_since_epoch();
  return slept - std::exchange(slept_, slept) > Seconds(1);
}

// The link itself, so that the rest of /etc wakes nobody.
void WallClock::WatchZone() {
  inotify_rm_watch(inotify_.get(), zone_watch_);
  std::array<char, 4096> events{};
  while (read(inotify_.get(), events.data(), events.size()) > 0) {
  }
  const auto watch_link = [&] {
    return inotify_add_watch(
        inotify_.get(), "/etc/localtime",
        IN_DONT_FOLLOW | IN_ATTRIB | IN_CLOSE_WRITE | IN_DELETE_SELF | IN_MOVE_SELF);
  };
  zone_watch_ = watch_link();
  if (zone_watch_ < 0) {
    zone_watch_ = inotify_add_watch(inotify_.get(), "/etc", IN_CREATE | IN_MOVED_TO);
    watch_link();  // It may have come back between the two.
  }
  tzset();
}

}  // namespace panelguard::automation
