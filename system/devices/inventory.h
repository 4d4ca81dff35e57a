#pragma once

#include "lib/hardware/screens.h"

namespace panelguard {

// Reads udev and sysfs only. Opening a card would wake its GPU, and could make us DRM master.
// Throws IoError rather than report a machine with no devices.
Inventory ScanDevices();
Screens ScanScreens(bool lid_closed);

}  // namespace panelguard
