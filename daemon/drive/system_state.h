#pragma once

namespace panelguard {

// Whether the whole machine is on its way down, and not only this service. logind announces only
// the shutdowns that go through it. False if in doubt.
bool SystemIsGoingDown();

}  // namespace panelguard
