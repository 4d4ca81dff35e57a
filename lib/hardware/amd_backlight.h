#pragma once

#include <optional>
#include <string_view>

#include "lib/hardware/driver.h"

namespace panelguard {

// What amdgpu does with a backlight.
DriverTraits AmdTraits(const BacklightDevice& backlight, const ConnectorDevice& panel);

// From debugfs's amdgpu_current_backlight_pwm.
std::optional<double> ParseAmdDutyPercent(std::string_view text);

}  // namespace panelguard
