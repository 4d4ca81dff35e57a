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
  bool idle_inhibited = false;  // Through logind, which has no say in the schedule.
  bool asleep = false;          // On request, until it is woken.
  std::optional<Period> period;

  void Wake(TimePoint at);
  void Enter(const std::optional<Period>& next, TimePoint now);
};

struct Decision {
  Stage stage = Stage::kAwake;
  std::string reason;
  TemporaryRequest request;  // Less the level, which is each panel's own.
  bool swallows_input = false;
  Deadline due;  // When the same situation leads to another decision.
};

Decision Decide(const IdleConfig& idle, const Situation& situation, TimePoint now);

}  // namespace panelguard::automation
