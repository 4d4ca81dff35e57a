#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "lib/light/light.h"
#include "lib/plan/plan.h"

namespace panelguard {

// The properties of org.panelguard1.Panel, which dbus/org.panelguard1.Panel.xml documents.
struct Status {
  std::string connector;
  std::string vendor;
  uint16_t product = 0;
  std::string model;
  std::string match;
  std::string match_reason;
  std::string native_mode;
  double diagonal_inches = 0;
  std::string drive;
  std::string backlight;
  std::string backlight_reason;
  std::vector<std::string> other_backlights;
  uint32_t brightness = 0;
  uint32_t min_brightness = 0;
  uint32_t max_brightness = 0;
  uint32_t full_brightness = 0;
  std::string min_source;
  std::string max_source;
  double percent = 0;
  bool powered = false;
  double min_duty = 0;
  double floor_duty = 0;
  double maker_lowest_percent = 0;
  uint32_t maker_lowest_level = 0;
  uint32_t maker_lowest_nits = 0;
  uint32_t maker_top_nits = 0;
  std::string duty_mapping;
  uint32_t pwm_frequency = 0;
  std::string pwm_frequency_reason;
  uint32_t min_off_ms = 0;
  std::map<std::string, double> firmware;
  std::map<std::string, std::string> enforcement;
  std::string gate;
  std::string gate_mode;
  uint64_t corrections = 0;
  std::string fault;
  std::vector<std::string> notes;
  std::vector<std::string> supply_notes;
};

// Says that the screen is dark, and how to light it. Empty if it is lit, or about to be.
std::string WhyDark(const LightState& light, bool output_down);

// Claims no more than is true at this moment: a light that fails its writes enforces nothing.
Status Describe(const PanelFacts& facts, const Plan& plan, const LightState& light);

}  // namespace panelguard
