#pragma once

#include "daemon/probes.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Takes the readings for a panel's audit. Anyone may ask, and nobody may keep the card open by
// asking, so the slow ones are kept for a second.
class Auditor {
 public:
  std::vector<Finding> Run(const PanelFacts& facts, const Plan& plan, const LightState& light,
                           double lamp_hours) {
    if (Now() >= expires_) {
      readings_ = {.mode = ReadLiveMode(facts.connector),
                   .driver_off_delay = ReadDriverOffDelay(facts.connector),
                   .temperature_c = ReadTemperatureC(facts.config.temperature_sensor)};
      expires_ = Now() + std::chrono::seconds(1);
    }
    readings_.light = light;
    readings_.lamp_hours = lamp_hours;
    readings_.duty_percent = ReadDutyPercent(facts, plan, light);
    return Audit(facts, plan, readings_);
  }

 private:
  Readings readings_;
  TimePoint expires_;
};

}  // namespace panelguard
