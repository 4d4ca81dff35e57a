#include "lib/light/kernel/read_back.h"

#include <algorithm>
#include <utility>

namespace panelguard {
namespace {

// Each is twice as long as the one before. Hardware that rounds to the level before gets them all.
constexpr int kMostWaits = 4;

// inotify merges notices, so one can wait in the kernel and one in the event loop.
constexpr int kMostOwnNotices = 2;
constexpr Millis kLatestOwnNotice{1000};

}  // namespace

void ReadBack::OnWrite(const Write& write, uint32_t max_level, TimePoint now) {
  own_notices_ = now < own_notices_until_ ? std::min(own_notices_ + 1, kMostOwnNotices) : 1;
  own_notices_until_ = now + kLatestOwnNotice;

  const bool unchanged = std::exchange(read_, write.read) == write.read;
  if (write.read == write.level) return Forget();
  const auto [low, high] = std::minmax(write.read, write.level);
  const int waits = unshown_ && unshown_->level == write.level ? unshown_->waits : 0;
  // An illegal level that is too far off to be rounding must be seen, and corrected.
  const bool lasts = high - low <= max_level / 16 || (unchanged && low > 0 && write.read_is_legal);
  unshown_ = {.level = write.level, .lasts = lasts, .waits = waits};
  if (unchanged && waits < kMostWaits)
    unshown_->wait_until = now + kQueuedWrite * (1 << unshown_->waits++);
}

ReadBack::Meaning ReadBack::OnRead(uint32_t read, TimePoint now) {
  if (std::exchange(read_, read) != read) Forget();
  if (!unshown_) return {read};
  if (unshown_->wait_until) {
    if (now < *unshown_->wait_until) return {unshown_->level};
    unshown_->wait_until.reset();
    // The kernel hides no write to or from 0, and another of those could cut an off time short.
    if (unshown_->level > 0 && read > 0) return {unshown_->level, true};
  }
  return {unshown_->lasts ? unshown_->level : read};
}

void ReadBack::OnNotice(TimePoint now) {
  if (own_notices_ == 0 || now >= own_notices_until_) return Forget();
  --own_notices_;
}

}  // namespace panelguard
