#pragma once

#include <string_view>

#include "lib/plan/plan.h"

namespace panelguard {

// `facts` with the owner's limits changed. Each is a level, "current", "none", or "" to leave it.
// The floor may also be "maker". Throws InputError, and so changes nothing, unless both can hold.
PanelFacts WithOwnerLimits(PanelFacts facts, const Settings& settings, std::string_view min,
                           std::string_view max, uint32_t current_level);

}  // namespace panelguard
