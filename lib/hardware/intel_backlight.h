#pragma once

#include <optional>
#include <string_view>

#include "lib/hardware/driver.h"

namespace panelguard {

// `capabilities` is debugfs's i915_capabilities followed by i915_display_capabilities, and
// `display_caps` the intel_display_caps of later kernels. Any of them may be missing.
IntelDisplay ParseIntelDisplay(std::string_view capabilities, std::string_view display_caps);

// From debugfs's i915_panel_timings. Kernels before about 6.14 leave this figure out.
std::optional<Millis> ParsePowerCycleDelay(std::string_view timings);

// What i915 and xe do with a backlight of `max_level` levels.
DriverTraits IntelTraits(uint32_t max_level, const ConnectorDevice& panel);

}  // namespace panelguard
