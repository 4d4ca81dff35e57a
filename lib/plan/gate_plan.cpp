#include "lib/plan/gate_plan.h"

#include "lib/base/text.h"

namespace panelguard {

bool WantsGate(const PanelFacts& facts) {
  return facts.owner_gate.value_or(facts.config.gate.value_or(false));
}

std::string GateObjection(const PanelFacts& facts) {
  if (facts.config.driven())
    return "a directly driven panel has no backlight device, and needs none";
  if (!facts.choice.backlight) return "there is no backlight";
  if (!facts.config.enforce.value_or(true)) return "the config says enforce = false";
  return "";
}

void DescribeGate(const PanelFacts& facts, const LightState& light, Status& status) {
  status.gate = "off";
  if (light.fight) {
    status.notes.emplace_back(
        "another program answers each correction, so the limits are not being held: to keep the "
        "light steady, it is corrected only every 10 s; 'panelguardctl gate on' ends the fight");
  }
  if (!WantsGate(facts)) return;
  if (light.gate == GateState::kDown || light.gate == GateState::kStarting) {
    std::string reason = GateObjection(facts);
    if (reason.empty()) reason = light.gate_problem.empty() ? "it is starting" : light.gate_problem;
    status.gate = "unavailable";
    status.notes.push_back("the gate is not in force: " + CleanText(reason));
    return;
  }

  status.gate = "on";
  std::string& duty = status.enforcement["duty"];
  if (duty != "corrected") return;
  // acpi_video and the laptop makers' drivers act on the keys themselves, or their firmware does.
  const std::string type = facts.choice.backlight ? facts.choice.backlight->type : "";
  if (type == "firmware" || type == "platform") {
    status.notes.emplace_back(
        "the kernel or the firmware can step this backlight itself, round the gate; such a level "
        "is corrected");
  } else if (light.gate == GateState::kBypassed) {
    status.notes.emplace_back(
        "an illegal level went round the gate and was corrected: it came from the kernel, or from "
        "a program that opened the file before the gate stood");
  } else {
    duty = "enforced";
  }
}

}  // namespace panelguard
