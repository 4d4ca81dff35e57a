#pragma once

#include "lib/plan/status.h"

namespace panelguard {

// The owner's stored choice, else the config's.
GateMode GateModeOf(const PanelFacts& facts);

// "auto", "on" or "off". Throws InputError.
GateMode ParseGateMode(const std::string& word);

bool WantsGate(const PanelFacts& facts);

// Whether a fight is to be remembered, and so to raise the gate.
bool RaisesGate(const PanelFacts& facts, const LightState& light);

// Why no gate can stand in front of this panel's light. Empty if one can.
std::string GateObjection(const PanelFacts& facts);

// Adds the gate to a status that is otherwise whole.
void DescribeGate(const PanelFacts& facts, const LightState& light, Status& status);

}  // namespace panelguard
