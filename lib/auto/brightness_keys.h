#pragma once

#include <cstdint>

#include "lib/base/clock.h"

namespace panelguard::automation {

struct KeyEvent {
  enum class Kind { kRelease, kPress, kRepeat };  // In the order of evdev's values.

  int32_t direction;  // +1 or -1.
  Kind kind;
};

// Turns the brightness keys into steps. It repeats a key whose device does not, and gives way to a
// desktop that handles the keys too.
class BrightnessKeys {
 public:
  void Take(const KeyEvent& event, TimePoint now);

  // Another program has set a level.
  void OthersChanged(TimePoint now);

  // Drops the present press and its repeats.
  void Cancel();

  // The steps to make now, upwards.
  int32_t TakeSteps(TimePoint now);
  Deadline due() const;

 private:
  void Repeat();

  bool desktop_answers_ = false;  // Whether another program answered the last press.
  int32_t held_ = 0;              // The direction of the key that is down.
  int32_t repeats_ = 0;
  int32_t steps_ = 0;
  Deadline pressed_at_;
  Deadline next_repeat_;
  Deadline waits_until_;  // For the desktop's answer.
};

}  // namespace panelguard::automation
