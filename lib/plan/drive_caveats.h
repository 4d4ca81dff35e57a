#pragma once

#include "lib/light/light.h"

// How status and the audit word what a directly driven panel's wiring cannot do.
namespace panelguard {

inline constexpr const char* kMayLightInSleep =
    "the kernel stops the PWM in suspend, and with inversed polarity a chip that rests low then "
    "gives full brightness; wire 'enable', or a 'supply' that goes off";

std::string SupplyStaysOn(const DriveCaveats& caveats);

std::vector<std::string> DriveNotes(const DriveCaveats& caveats);

// Whether this note of a panel's says why switching it off leaves its supply on.
bool SaysWhySupplyIsOn(const std::string& note);

}  // namespace panelguard
