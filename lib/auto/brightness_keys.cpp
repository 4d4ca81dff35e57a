#include "lib/auto/brightness_keys.h"

#include <utility>

namespace panelguard::automation {
namespace {

// Later than the kernel's 250 ms, so that a device's own repeat comes first.
constexpr Millis kRepeatAfter{400};
constexpr Millis kRepeatEvery{100};

// Twice the whole range. Some hotkeys never send their release.
constexpr int32_t kMostRepeats = 40;

constexpr Millis kDesktopAnswersWithin{300};

}  // namespace

void BrightnessKeys::Take(const KeyEvent& event, TimePoint now) {
  if (event.kind == KeyEvent::Kind::kPress) {
    held_ = event.direction;
    repeats_ = 0;
    steps_ += held_;
    pressed_at_ = now;
    next_repeat_ = now + kRepeatAfter;
    if (desktop_answers_) waits_until_ = Earliest(waits_until_, now + kDesktopAnswersWithin);
  } else if (event.direction == held_) {
    next_repeat_.reset();
    if (event.kind == KeyEvent::Kind::kRepeat) Repeat();
    if (event.kind == KeyEvent::Kind::kRelease) held_ = 0;
  }
}

void BrightnessKeys::Repeat() {
  if (repeats_ == kMostRepeats) return;
  ++repeats_;
  steps_ += held_;
}

void BrightnessKeys::OthersChanged(TimePoint now) {
  if (!pressed_at_ || now > *pressed_at_ + kDesktopAnswersWithin) return;
  desktop_answers_ = true;
  Cancel();
}

void BrightnessKeys::Cancel() {
  held_ = steps_ = 0;
  next_repeat_ = waits_until_ = std::nullopt;
}

int32_t BrightnessKeys::TakeSteps(TimePoint now) {
  if (next_repeat_ && now >= *next_repeat_) {
    Repeat();
    next_repeat_ = repeats_ < kMostRepeats ? Deadline(now + kRepeatEvery) : std::nullopt;
  }
  if (waits_until_) {
    if (now < *waits_until_) return 0;
    waits_until_.reset();
    desktop_answers_ = false;
  }
  return std::exchange(steps_, 0);
}

Deadline BrightnessKeys::due() const { return Earliest(next_repeat_, waits_until_); }

}  // namespace panelguard::automation
