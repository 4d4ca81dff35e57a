#include "lib/light/kernel/kernel_light.h"

#include "lib/base/error.h"

namespace panelguard {

KernelLight::KernelLight(BacklightPort& port, Clock clock, const KernelRules& rules, uint32_t level,
                         bool switched_off)
    : port_(port),
      clock_(std::move(clock)),
      rules_(rules),
      state_{.phase = switched_off ? Phase::kSwitchedOff : Phase::kLit, .told_level = level} {
  // Only a look: whoever made us may have a level to restore before any is corrected.
  KernelRules lenient = rules;
  lenient.range = {0, UINT32_MAX};
  KernelStep first = NextStep(state_, kernel_event::Look{}, Read(), lenient, clock_());
  state_ = std::move(first.state);
  state_.told_level = rules.range.Clamp(state_.told_level);
  found_ = first.found;
}

void KernelLight::Configure(const KernelRules& rules) {
  Feed(kernel_event::NewRules{std::exchange(rules_, rules)});
}

void KernelLight::Release() {
  if (!state().switched_off) return;
  rules_.min_off = {};
  SetPower(true);
}

void KernelLight::SetPower(bool on) {
  if (!on && !rules_.quirks.switches_off()) {
    throw UnsupportedError(
        "this backlight's driver cannot switch the light off; ask the "
        "compositor to power the output down");
  }
  if (!on && !state_.seen) Run();
  if (!on && !state_.seen) throw IoError(state().fault);
  const std::string refusal = Feed(kernel_event::SetPower{on});
  if (!on && !refusal.empty()) throw IoError(refusal);
}

bool KernelLight::AtRest() const {
  const GateView held = view();
  const bool waiting = state_.phase == Phase::kPoweringOn || held.level_held || held.power_held;
  const bool hopeless = !state_.seen || state_.backoff.GaveUp();
  return (!waiting || hopeless) && state_.gate.state != GateState::kStopping;
}

LightState KernelLight::state() const {
  LightState state{.gate = state_.gate.state, .gate_problem = state_.gate.problem};
  state.switched_off = state_.phase == Phase::kSwitchedOff || state_.phase == Phase::kPoweringOn;
  if (!state_.seen) {
    state.fault = Condition("level-unreadable").Sentence();
    return state;
  }
  const auto& pending = state_.pending;
  const bool asked = pending && pending->asked() && state_.fault.empty();
  state.level = asked ? pending->level : state_.seen->level;
  state.lit = state_.phase == Phase::kLit;
  state.at_zero = state.level == 0 && !state.switched_off && ZeroMayBeOff(*state_.seen, rules_);
  state.found_dark = state_.phase == Phase::kDark && state_.darkness.found;
  state.busy = state_.phase == Phase::kPoweringOn;
  state.fault = state_.fault;
  state.fight = state_.fight.on(clock_());
  state.corrections_paused = state_.fight.pauses(clock_());
  return state;
}

std::optional<KernelReading> KernelLight::Read() {
  // A file that cannot be read is going away, or is in the middle of a write.
  const auto level = port_.ReadLevel();
  if (!level) {
    read_back_.Forget();
    return std::nullopt;
  }
  const auto meaning = read_back_.OnRead(*level, clock_());
  KernelReading reading{.level = meaning.level, .write_again = meaning.write_again};
  if (rules_.quirks.blanking != Blanking::kNone)
    reading.blanked = port_.ReadBlanked().value_or(state_.seen && state_.seen->blanked);
  // It takes a path lookup, which a correction should not wait for.
  if (*level == 0 || rules_.rewrite_after_blank || (!state_.seen && reading.blanked))
    reading.connector_on = port_.ReadConnectorOn();
  return reading;
}

void KernelLight::WriteLevel(uint32_t level) {
  port_.WriteLevel(level);
  if (!rules_.quirks.led_class) return;
  const uint32_t read = port_.ReadLevel().value_or(level);
  read_back_.OnWrite({level, read, !Correction(read, rules_)}, rules_.max_level, clock_());
}

std::string KernelLight::Feed(kernel_event::Any event) {
  if (std::holds_alternative<kernel_event::LevelWritten>(event)) read_back_.OnNotice(clock_());
  std::string refusal;
  for (auto reading = Read();;) {
    KernelStep step = NextStep(state_, event, reading, rules_, clock_());
    state_ = std::move(step.state);
    due_ = Earliest(step.due, read_back_.due());
    if (step.found) found_ = step.found;
    events_.corrections += step.events.corrections;
    if (step.events.foreign_level) events_.foreign_level = step.events.foreign_level;
    std::ranges::move(step.events.violations, std::back_inserter(events_.violations));
    if (on_view_) on_view_(view(), step.write.has_value());
    if (!step.write) return refusal;
    try {
      const auto [file, value] = *step.write;
      file == KernelWrite::File::kLevel ? WriteLevel(value) : port_.WriteBlanked(value != 0);
      event = kernel_event::Done{*step.write};
      reading.reset();
    } catch (const IoError& error) {
      read_back_.Forget();
      refusal = error.what();
      event = kernel_event::Refused{refusal};
      reading = Read();
    }
  }
}

}  // namespace panelguard
