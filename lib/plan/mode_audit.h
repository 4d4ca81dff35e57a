#pragma once

#include "lib/database/entry.h"
#include "lib/edid/edid.h"
#include "lib/plan/finding.h"

namespace panelguard {

bool HasTimingRange(const Entry& entry);

// The mode must fit one whole set of the datasheet's timings.
Finding AuditMode(const Entry& entry, const Timing& mode);

// For a panel with no such timings: what its EDID says that it takes.
Finding AuditMode(const Edid& edid, const Timing& mode);

}  // namespace panelguard
