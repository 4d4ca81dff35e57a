#include "lib/light/direct_light.h"

#include <fmt/core.h>

#include <cmath>

#include "lib/base/error.h"

namespace panelguard {
namespace {

// DPMS raises no event, so this is how long video can go to an unpowered panel unseen.
constexpr Millis kSignalPoll{1000};

const char* NameOf(Line line) {
  constexpr const char* kNames[] = {"supply switch", "enable line", "PWM enable",
                                    "PWM polarity",  "PWM period",  "PWM duty"};
  return kNames[static_cast<int>(line)];
}

// Rounds up, except where that would pass the ceiling.
uint64_t DutyNs(uint32_t level, const DirectRules& rules) {
  const uint64_t duty_ns = (level * rules.period_ns + rules.max_level - 1) / rules.max_level;
  const bool too_long = !rules.limits.Allow(rules.period_ns, duty_ns) &&
                        rules.limits.Allow(rules.period_ns, duty_ns - 1);
  return too_long ? duty_ns - 1 : duty_ns;
}

}  // namespace

DirectLight::DirectLight(std::unique_ptr<DrivePort> port, Clock clock, const DirectRules& rules,
                         uint32_t level, bool switched_off)
    : port_(std::move(port)),
      clock_(std::move(clock)),
      rules_(rules),
      level_(rules.range.Clamp(level)),
      switched_off_(switched_off) {}

void DirectLight::Configure(const DirectRules& rules) {
  rules_ = rules;
  level_ = rules.range.Clamp(level_);
}

void DirectLight::Run() {
  busy_ = true;
  due_ = backoff_.next();
  if (!backoff_.Allows(clock_())) return;
  try {
    due_.reset();
    Advance();
    fault_.clear();
    if (!busy_) backoff_.Reset();
  } catch (const IoError& error) {
    fault_ = error.what();
    backoff_.Failed(clock_());
    due_ = backoff_.next();
  }
}

void DirectLight::Retry() {
  backoff_.Reset();
  Run();
}

void DirectLight::SetLevel(uint32_t level) {
  level_ = level;
  level_requested_ = true;
  Retry();
}

void DirectLight::SetPower(bool on) {
  switched_off_ = !on;
  if (!on) may_cut_supply_ = holds_light_ = true;
  Retry();
}

void DirectLight::Sleep() {
  asleep_ = may_cut_supply_ = holds_light_ = true;
  Retry();
}

void DirectLight::Wake() {
  asleep_ = false;
  Retry();
}

LightState DirectLight::state() const {
  const bool supply_kept = switched_off_ && !may_cut_supply_ && lines_ && lines_->supply == true;
  return {.level = level_,
          .lit = lines_ && lines_->lit(),
          .switched_off = switched_off_,
          .busy = busy_ || (asleep_ && !switched_off_),
          .fault = fault_,
          .note = supply_kept ? "only the backlight is off: the connector was sending video, and "
                                "signals must be idle before the supply goes off"
                              : ""};
}

void DirectLight::Advance() {
  // No sequence is this long unless another program is undoing our writes.
  constexpr int kMostSteps = 32;
  Lines lines = Look();
  for (int i = 0; i < kMostSteps; ++i) {
    const auto step = NextStep(lines, switched_, GoalFor(lines), rules_.limits);
    if (!step) {
      busy_ = false;
      if (lines.lit()) holds_light_ = false;
      if (lines.supply == false && !asleep_) due_ = clock_() + kSignalPoll;
      return;
    }
    if (clock_() < step->not_before) {
      due_ = step->not_before;
      return;
    }
    port_->Write(step->line, step->value);
    lines = Look();
    // A regulator's switch reports success whatever happened.
    if (After(lines, *step) != lines) {
      throw IoError(fmt::format("the {} does not read back {}", NameOf(step->line), step->value));
    }
  }
  throw IoError("the panel's lines keep changing; is another program driving them?");
}

// Times are taken after the read, so that no delay starts before its line has switched.
const Lines& DirectLight::Look() {
  const Lines lines = port_->Read();
  const TimePoint now = clock_();
  if (!lines_) {
    // Nobody knows for how long the lines have been like this, so every delay starts now.
    switched_ = {now, now, now};
    if (lines.lit() && lines.period_ns > 0 && !level_requested_) {
      const double share =
          static_cast<double>(lines.duty_ns) / static_cast<double>(lines.period_ns);
      level_ = rules_.range.Clamp(
          static_cast<uint32_t>(std::lround(std::min(share, 1.0) * rules_.max_level)));
    }
  } else {
    if (lines.supply != lines_->supply) switched_.supply = now;
    if (lines.enable != lines_->enable) switched_.enable = now;
    if (lines.pulsing() != lines_->pulsing() || lines.pwm_enabled != lines_->pwm_enabled)
      switched_.pwm = now;
  }
  return lines_.emplace(lines);
}

Power DirectLight::WantedPower(const Lines& lines) {
  if (!switched_off_ && !asleep_) return Power::kLit;
  if (may_cut_supply_ && lines.supply && port_->ReadSignalsActive()) {
    may_cut_supply_ = false;
    if (!*lines.supply) {
      events_.violations.push_back(
          {"sequence", "video started while the supply was off; switching the supply on"});
    }
  }
  return may_cut_supply_ ? Power::kOff : Power::kDark;
}

Goal DirectLight::GoalFor(const Lines& lines) {
  const bool held = holds_light_ && !lines.supply && !lines.lit();
  const TimePoint dark_since = lines.pulsing() ? switched_.enable : switched_.pwm;
  return {.power = WantedPower(lines),
          .period_ns = rules_.period_ns,
          .duty_ns = DutyNs(level_, rules_),
          .inverted = rules_.inverted.value_or(lines.inverted),
          .light_not_before = held ? dark_since + rules_.limits.panel.delays.min_off : TimePoint()};
}

}  // namespace panelguard
