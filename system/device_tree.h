#pragma once

#include "lib/hardware/devices.h"

namespace panelguard {

// Adds what the backlight's device-tree node says, if it has one.
void ReadBacklightNode(BacklightDevice& backlight);

// Adds each panel's device-tree node, where it is clear which connector that belongs to.
void ReadPanelNodes(std::vector<ConnectorDevice>& connectors);

}  // namespace panelguard
