#include "lib/auto/decision.h"

#include <fmt/core.h>

namespace panelguard::automation {
namespace {

std::string DescribeHours(const Period& period) {
  if (period.outside_hours()) return "outside opening hours";
  if (period.whole_days()) return "all day";
  return fmt::format("from {} to {}", FormatTimeOfDay(period.from), FormatTimeOfDay(period.to));
}

std::string DescribeSchedule(const Period& period) {
  if (period.percent)
    return fmt::format("the schedule sets {:g}% {}", *period.percent, DescribeHours(period));
  return fmt::format("the schedule has it {} {}", period.opens ? "on" : "off",
                     DescribeHours(period));
}

std::string WhyAwake(const IdleConfig& idle, const Situation& situation) {
  const std::optional<Period>& period = situation.period;
  const std::string scheduled = period ? "; " + DescribeSchedule(*period) : "";
  if (period && period->off()) return "woken for " + FormatDuration(period->wake_for) + scheduled;
  if (situation.idle_inhibited) return "a program keeps it awake" + scheduled;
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

void Situation::Wake(TimePoint at) {
  idle_since = std::max(idle_since, at);
  woken_at = std::max(woken_at.value_or(at), at);
  asleep = false;
}

void Situation::Enter(const std::optional<Period>& next, TimePoint now) {
  // At opening time the screen lights, though nobody has touched it all night.
  if (IsOff(period) && !IsOff(next)) {
    idle_since = now;
    asleep = false;
  }
  period = next;
}

Decision Decide(const IdleConfig& idle, const Situation& situation, TimePoint now) {
  const auto off = [](std::string reason) {
    return Decision{Stage::kOff, std::move(reason), {.off = true}, true};
  };
  if (situation.asleep) return off("it was put to sleep, and a touch wakes it");
  Decision decision;
  if (situation.inhibited) {
    decision.reason = "a program keeps it awake";
    return decision;
  }
  const auto passed = [&](TimePoint time) {
    if (now < time) decision.due = Earliest(decision.due, time);
    return now >= time;
  };
  const auto idle_for = [&](std::optional<Millis> time) {
    return time && !situation.idle_inhibited && passed(situation.idle_since + *time);
  };
  const auto no_input = [](std::optional<Millis> time) {
    return "no input for " + FormatDuration(time.value_or(Millis(0)));
  };

  const std::optional<Period>& period = situation.period;
  if (period && period->off() &&
      (!situation.woken_at || passed(*situation.woken_at + period->wake_for)))
    return off(DescribeSchedule(*period));
  if (idle_for(idle.off_after)) return off(no_input(idle.off_after));
  decision.reason = WhyAwake(idle, situation);
  if (idle_for(idle.dim_after)) {
    decision.stage = Stage::kDimmed;
    decision.reason = no_input(idle.dim_after);
    decision.request.at_most_percent = idle.dim_percent;
    decision.swallows_input = idle.swallow_when_dim;
  }
  return decision;
}

}  // namespace panelguard::automation
