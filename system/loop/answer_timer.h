#pragma once

#include "system/loop/event_loop.h"

namespace panelguard {

// A time limit for the other program's answer. It is counted in slices, so that the time for which
// we were frozen ourselves, as in a suspend, is not held against the other.
class AnswerTimer {
 public:
  static constexpr Millis kSlice{100};

  AnswerTimer(EventLoop& loop, std::function<void()> on_end)
      : on_end_(std::move(on_end)), timer_(loop, [this] { Count(); }) {}

  void Start(Millis length) {
    left_ = length;
    timer_.Set(Now() + kSlice);
  }

  void Stop() {
    left_ = {};
    timer_.Set(std::nullopt);
  }

  bool running() const { return left_ > Millis(0); }

 private:
  void Count() {
    left_ -= kSlice;
    running() ? timer_.Set(Now() + kSlice) : on_end_();
  }

  std::function<void()> on_end_;
  Millis left_{};
  Timer timer_;
};

}  // namespace panelguard
