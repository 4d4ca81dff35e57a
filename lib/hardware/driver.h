#pragma once

#include <string>

#include "lib/base/clock.h"
#include "lib/conditions/condition.h"
#include "lib/hardware/devices.h"
#include "lib/hardware/duty_curve.h"

namespace panelguard {

// Whether bl_power switches the light off.
enum class Blanking { kNone, kAssumed, kKnown };

// How a driver departs from "a level lights the panel". NextStep() acts on each of these.
struct DriverQuirks {
  Blanking blanking = Blanking::kNone;
  bool zero_is_off = false;
  bool zero_is_lit = false;       // Known to be. With neither this nor zero_is_off, nobody knows.
  bool modeset_relights = false;  // Even at a 0 that had switched the light off.
  bool led_class = false;  // A write may be queued, and may read back rounded, or not at all.

  bool switches_off() const { return blanking != Blanking::kNone || zero_is_off; }
};

// How a GPU's driver seems to dim: by its own PWM, or by messages on the panel's AUX channel.
enum class Dimming { kUnknown, kPwm, kAux };

// What a driver tells of the PWM beyond its levels, and what it hides.
struct DriverFacts {
  Condition period_reason;       // How the period was worked out, or why it could not be.
  Condition note;                // For the owner.
  uint32_t asked_hz = 0;         // The firmware's figure, where there is never a live one.
  bool shows_duty = false;       // In debugfs.
  bool always_adaptive = false;  // Adaptive dimming is on until the next boot.
  Dimming dimming = Dimming::kUnknown;
};

// What a kernel backlight's driver does with the values written to it.
struct DriverTraits {
  DutyCurve curve;
  DriverQuirks quirks;
  uint64_t period_ns = 0;  // 0 where it cannot be read.
  DriverFacts facts;
};

DriverTraits TraitsOf(const BacklightDevice& backlight, const ConnectorDevice& connector);

}  // namespace panelguard
