#pragma once

#include <string>
#include <variant>
#include <vector>

#include "lib/light/light.h"
#include "lib/plan/plan.h"

namespace panelguard {

enum class Verdict { kPass, kFail, kUnknown };
const char* ToString(Verdict verdict);

struct Finding {
  std::string check;
  Verdict verdict = Verdict::kUnknown;
  std::string detail;
};

// A value, or the reason why it could not be read.
template <typename T>
using Reading = std::variant<std::string, T>;

struct Readings {
  LightState light;
  Reading<Timing> mode;
  Reading<Millis> driver_off_delay;
  Reading<double> temperature_c;
  double lamp_hours = 0;
};

// What cannot be read, or has no figure to be compared with, is unknown and never a pass.
std::vector<Finding> Audit(const PanelFacts& facts, const Plan& plan, const Readings& readings);

Finding AuditMode(const Entry& entry, const Timing& mode);

}  // namespace panelguard
