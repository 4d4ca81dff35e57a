#pragma once

#include "lib/hardware/devices.h"
#include "lib/hardware/firmware.h"
#include "system/files.h"

namespace panelguard {

// The debugfs directory of the connector's card.
Path CardDebugfs(const ConnectorDevice& connector);

// Needs root, but no capability. Wakes no GPU.
Firmware ReadFirmware(const ConnectorDevice& connector);

// Reads once for a device. A driver announces its connectors before it fills debugfs, and debugfs
// may be mounted late, so a file that could not be opened is tried again.
class FirmwareCache {
 public:
  const Firmware& For(const ConnectorDevice& connector);

 private:
  Firmware firmware_{.unread = true};
  std::string device_;
  Bytes edid_;  // A VBT may pick its figures by this.
};

}  // namespace panelguard
