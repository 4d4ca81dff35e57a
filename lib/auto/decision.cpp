#include "lib/auto/decision.h"

#include <fmt/core.h>

namespace panelguard::automation {
namespace {

std::string DescribeHours(const Period& period) {
  if (period.to - period.from == kDay) return "all day";
  return fmt::format("from {} to {}", FormatTimeOfDay(period.from), FormatTimeOfDay(period.to));
}

std::string WhyAwake(const IdleConfig& idle, const std::optional<Period>& period) {
  if (period && !period->percent) {
    return fmt::format("woken for {}; the schedule has it off {}", FormatDuration(period->wake_for),
                       DescribeHours(*period));
  }
  const std::string scheduled =
      period ? fmt::format("; the schedule sets {:g}% {}", period->percent.value_or(0),
                           DescribeHours(*period))
             : "";
  const auto first = idle.dim_after ? idle.dim_after : idle.off_after;
  if (!first) return "no idle time is set" + scheduled;
  return fmt::format("it {} after {} without input{}", idle.dim_after ? "dims" : "goes off",
                     FormatDuration(*first), scheduled);
}

}  // namespace

const char* ToString(Stage stage) {
  constexpr const char* kNames[] = {"awake", "dimmed", "off"};
  return kNames[static_cast<int>(stage)];
}

Decision Decide(const IdleConfig& idle, const Situation& situation, TimePoint now) {
  const std::optional<Period>& period = situation.period;
  Decision decision{.request = {.percent = period && period->percent ? period->percent
                                                                     : situation.ambient_percent}};
  if (situation.inhibited) {
    decision.reason = "a program keeps it awake";
    return decision;
  }
  const auto passed = [&](TimePoint time) {
    if (now < time) decision.due = Earliest(decision.due, time);
    return now >= time;
  };
  const auto idle_for = [&](Millis time) { return "no input for " + FormatDuration(time); };

  decision.reason = WhyAwake(idle, period);
  if (idle.dim_after && passed(situation.idle_since + *idle.dim_after)) {
    decision.stage = Stage::kDimmed;
    decision.reason = idle_for(*idle.dim_after);
    decision.request.at_most_percent = idle.dim_percent;
    decision.swallows_input = idle.swallow_when_dim;
  }
  if (period && !period->percent &&
      (!situation.woken_at || passed(*situation.woken_at + period->wake_for))) {
    decision.reason = "the schedule has it off " + DescribeHours(*period);
  } else if (idle.off_after && passed(situation.idle_since + *idle.off_after)) {
    decision.reason = idle_for(*idle.off_after);
  } else {
    return decision;
  }
  return {.stage = Stage::kOff,
          .reason = decision.reason,
          .request = {.percent = decision.request.percent, .off = true},
          .swallows_input = true};
}

}  // namespace panelguard::automation
