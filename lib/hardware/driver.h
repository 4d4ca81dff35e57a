#pragma once

#include <optional>
#include <string_view>

#include "lib/base/clock.h"
#include "lib/hardware/devices.h"
#include "lib/hardware/duty_curve.h"

namespace panelguard {

// Whether bl_power switches the light off.
enum class Blanking { kNone, kAssumed, kKnown };

// What a kernel backlight's driver does with the values written to it.
struct DriverTraits {
  DutyCurve curve;
  bool zero_is_off = false;
  Blanking blanking = Blanking::kNone;
  uint64_t period_ns = 0;  // 0 where it cannot be read.
};

DriverTraits TraitsOf(const BacklightDevice& backlight, std::string_view connector);

// From debugfs's i915_panel_timings. Kernels before about 6.14 leave this figure out.
std::optional<Millis> ParsePowerCycleDelay(std::string_view timings);

}  // namespace panelguard
