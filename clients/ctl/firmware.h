#pragma once

#include "clients/ctl/output.h"
#include "lib/hardware/firmware.h"

namespace panelguard::ctl {

// "file", and then either the table's figures or "error".
Json FirmwareReport(const Firmware& firmware);

}  // namespace panelguard::ctl
