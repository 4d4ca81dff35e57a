#pragma once

#include "lib/hardware/devices.h"

namespace panelguard {

// For a machine with no panel, as lines to print: what it has, the likely cause, and what to add.
std::vector<std::string> NoPanelAdvice(const Inventory& inventory);

}  // namespace panelguard
