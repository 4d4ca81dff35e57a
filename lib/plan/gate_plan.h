#pragma once

#include "lib/plan/status.h"

namespace panelguard {

// The owner's stored choice, else the config's.
bool WantsGate(const PanelFacts& facts);

// Why no gate can stand in front of this panel's light. Empty if one can.
std::string GateObjection(const PanelFacts& facts);

// Adds the gate to a status that is otherwise whole.
void DescribeGate(const PanelFacts& facts, const LightState& light, Status& status);

}  // namespace panelguard
