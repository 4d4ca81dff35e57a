#include "lib/plan/gate_plan.h"

#include <fmt/core.h>

#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/light/kernel/fight.h"

namespace panelguard {
namespace {

constexpr const char* kGateModeWords[] = {"auto", "on", "off"};

std::string FightNote(const PanelFacts& facts, const LightState& light) {
  const char* cure = "";
  if (light.gate == GateState::kBypassed) {
    cure = "; restart that program, so that it goes through the gate";
  } else if (!WantsGate(facts)) {
    cure = "; 'panelguardctl gate on' ends the fight";
  } else if (GateModeOf(facts) == GateMode::kAuto && light.gate == GateState::kDown) {
    cure = "; 'panelguardctl gate on' tries the gate again";
  }
  return fmt::format(
      "another program answers each correction, so the limits are not being held: to keep the "
      "light steady, it is corrected only once in {} s{}",
      Fight::kCorrectionInterval.count() / 1000, cure);
}

}  // namespace

GateMode GateModeOf(const PanelFacts& facts) {
  if (facts.owner_gate) return *facts.owner_gate ? GateMode::kOn : GateMode::kOff;
  return facts.config.gate.value_or(GateMode::kAuto);
}

GateMode ParseGateMode(const std::string& word) {
  for (const GateMode mode : {GateMode::kAuto, GateMode::kOn, GateMode::kOff}) {
    if (ToUpper(word) == ToUpper(kGateModeWords[static_cast<int>(mode)])) return mode;
  }
  throw InputError(
      fmt::format("'{}' is neither 'on' nor 'off' nor 'auto'", CleanText(word.substr(0, 64))));
}

bool WantsGate(const PanelFacts& facts) {
  const GateMode mode = GateModeOf(facts);
  return mode == GateMode::kOn || (mode == GateMode::kAuto && facts.fought);
}

bool RaisesGate(const PanelFacts& facts, const LightState& light) {
  return light.fight && !facts.fought && GateModeOf(facts) == GateMode::kAuto;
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
  status.gate_mode = kGateModeWords[static_cast<int>(GateModeOf(facts))];
  if (light.fight) status.notes.push_back(FightNote(facts, light));
  if (!WantsGate(facts)) return;
  if (GateModeOf(facts) == GateMode::kAuto) {
    status.notes.emplace_back(
        "the gate was switched on because another program kept undoing the limits, which made the "
        "light flicker; 'panelguardctl gate off' undoes this");
  }
  if (light.gate != GateState::kUp && light.gate != GateState::kBypassed) {
    std::string reason = GateObjection(facts);
    if (reason.empty()) reason = light.gate_problem;
    if (reason.empty() && light.gate == GateState::kStarting) reason = "it is starting";
    status.gate = "unavailable";
    if (!reason.empty()) status.notes.push_back("the gate is not in force: " + CleanText(reason));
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
