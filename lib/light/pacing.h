#pragma once

#include "lib/base/clock.h"

namespace panelguard {

// Allows a short burst, and then ten a second.
class Budget {
 public:
  bool Take(TimePoint now) {
    if (now < next()) return false;
    spent_until_ = std::max(spent_until_, now) + kInterval;
    return true;
  }

  TimePoint next() const { return spent_until_ - (kBurst - 1) * kInterval; }

 private:
  static constexpr int kBurst = 8;
  static constexpr Millis kInterval{100};

  TimePoint spent_until_;
};

// Spaces out the attempts at something that fails, and gives up after about three seconds.
class Backoff {
 public:
  void Failed(TimePoint now) {
    next_ = now + kFirstWait * (1 << std::min(failures_, kRetries));
    ++failures_;
  }

  void Reset() { *this = {}; }
  bool GaveUp() const { return failures_ > kRetries; }
  bool Allows(TimePoint now) const { return !GaveUp() && now >= next_; }
  Deadline next() const { return GaveUp() ? std::nullopt : Deadline(next_); }

 private:
  static constexpr int kRetries = 6;
  static constexpr Millis kFirstWait{50};

  int failures_ = 0;
  TimePoint next_;
};

}  // namespace panelguard
