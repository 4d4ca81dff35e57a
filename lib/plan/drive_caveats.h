#pragma once

#include "lib/light/light.h"

// How status and the audit word what a directly driven panel's wiring cannot do.
namespace panelguard {

inline constexpr const char* kChipTooCoarse =
    "the PWM chip rounds every request that was tried out of range; try another 'frequency_hz'";

inline constexpr const char* kMayLightInSleep =
    "the kernel stops the PWM in suspend, and with inversed polarity a chip that rests low then "
    "gives full brightness; wire 'enable', or a 'supply' that goes off";

std::string SupplyStaysOn(const DriveCaveats& caveats);

// Why switching the panel off leaves its supply on.
std::vector<std::string> SupplyNotes(const DriveCaveats& caveats);

// Those, and all other caveats.
std::vector<std::string> DriveNotes(const DriveCaveats& caveats);

}  // namespace panelguard
