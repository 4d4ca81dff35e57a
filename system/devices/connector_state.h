#pragma once

#include "lib/hardware/devices.h"

namespace panelguard {

// What a connector is doing now. The kernel raises no event for either.

bool ConnectorBlanked(const ConnectorDevice& connector);
bool ConnectorReadsOff(const ConnectorDevice& connector);  // Blanked, or in self-refresh.
bool ConnectorSendsVideo(const ConnectorDevice& connector);

}  // namespace panelguard
