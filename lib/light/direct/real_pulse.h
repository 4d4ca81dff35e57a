#pragma once

#include <string_view>

#include "lib/light/light.h"

namespace panelguard {

// The "actual configuration" in one channel's lines of debugfs's pwm, if it is that of `requested`.
// Linux 6.12 has none, and a driver that cannot read its chip gives a period of 0.
std::optional<Pulse> ParseRealPulse(std::string_view channel, const Pulse& requested);

}  // namespace panelguard
