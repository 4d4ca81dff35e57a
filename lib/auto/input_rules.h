#pragma once

#include "lib/base/clock.h"

namespace panelguard::automation {

struct InputTraits {
  bool points = false;      // A touchscreen, touchpad, tablet or mouse.
  bool types = false;       // A whole keyboard.
  bool other_keys = false;  // Any key or button that is not for power.
  bool power_keys = false;
  bool switches = false;
};

enum class InputUse {
  kIgnore,
  kWatch,  // It wakes the screen, but is never grabbed.
  kSwallow,
};

// A grab takes all of a device's events, and logind must go on seeing lids and power buttons.
// Most keyboards merely claim a power key.
InputUse UseOf(const InputTraits& traits);

struct Screen {
  bool swallowing = false;
  std::optional<TimePoint> shown_since;  // Empty while it is on its way back.
};

struct Contact {
  bool pressed = false;  // Any key, button or finger.
  TimePoint changed_at;
};

struct Grab {
  bool held = false;
  Deadline due;
};

// Whether one device's events are to be kept from applications. A grab neither starts nor ends in
// the middle of a press, so that they never see half of one.
Grab NextGrab(bool held, const Contact& contact, const Screen& screen, TimePoint now);

}  // namespace panelguard::automation
