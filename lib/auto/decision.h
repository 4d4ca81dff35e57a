#pragma once

#include "lib/auto/config.h"
#include "lib/light/level/temporary_request.h"

namespace panelguard::automation {

enum class Stage { kAwake, kDimmed, kOff };

const char* ToString(Stage stage);

struct Situation {
  TimePoint idle_since;
  std::optional<TimePoint> woken_at;  // By a person. Only that lights a screen out of hours.
  bool inhibited = false;
  std::optional<Period> period;
  std::optional<double> ambient_percent;
};

struct Decision {
  Stage stage = Stage::kAwake;
  std::string reason;
  TemporaryRequest request;
  bool swallows_input = false;
  Deadline due;  // When the same situation leads to another decision.
};

Decision Decide(const IdleConfig& idle, const Situation& situation, TimePoint now);

}  // namespace panelguard::automation
