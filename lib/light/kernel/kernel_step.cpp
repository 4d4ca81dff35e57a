#include "lib/light/kernel/kernel_step.h"

#include <fmt/core.h>

namespace panelguard {
namespace {

namespace on = kernel_event;
using Cause = KernelState::Pending::Cause;
using File = KernelWrite::File;

// A modeset lights a panel without any event, so a dark one has to be watched.
constexpr Millis kDarkPoll{500};

// A relight at 0 leaves no trace, so the blank before it must be seen. i915 keeps a panel down for
// about half a second at the least.
constexpr Millis kZeroPoll{200};

// dpms reads On before the panel is, and firmware may reset the level after our first write.
constexpr Millis kSecondRefresh{1000};

GateScale GateScaleOf(const KernelRules& rules) {
  return {.max_level = rules.max_level,
          .floor = rules.range.min,
          .ceiling = rules.range.max,
          .zero_level = Correction(0, rules).value_or(0)};
}

// One step in the making: first what was read, then the event, and last what follows from both.
class KernelStepper {
 public:
  KernelStepper(const KernelState& state, const KernelRules& rules, TimePoint now)
      : step_{state},
        state_(step_.state),
        seen_(state.seen.value_or(KernelReading{})),
        rules_(rules),
        now_(now) {}

  KernelStep Run(const on::Any& event, const std::optional<KernelReading>& reading) {
    if (reading) {
      Observe(*reading, event);
      state_.seen = seen_;
    }
    std::visit([this](const auto& happened) { Take(happened); }, event);
    if (state_.seen) {
      state_.seen = seen_;
      Decide();
      FollowWithShownLevel();
      Watch();
    }
    return std::move(step_);
  }

 private:
  bool AtZero() const { return seen_.level == 0 && rules_.quirks.zero_is_off; }
  bool FilesDark() const { return seen_.blanked || AtZero(); }
  bool KnownBlanked() const { return seen_.blanked && rules_.quirks.blanking == Blanking::kKnown; }
  bool IsPending(Cause cause) const { return state_.pending && state_.pending->cause == cause; }
  bool Dark() const { return FilesDark() && (seen_.blanked || !IsPending(Cause::kRelight)); }
  void Due(TimePoint time) { step_.due = Earliest(step_.due, time); }

  void Observe(const KernelReading& reading, const on::Any& event) {
    const KernelReading before = std::exchange(seen_, reading);
    if (reading.level > 0) state_.lit_level = reading.level;
    if (!state_.seen) {
      state_.darkness.since = now_;
      if (state_.phase == Phase::kLit || !Dark())
        state_.phase = Dark() ? Phase::kDark : Phase::kLit;
      return;
    }
    // The kernel keeps a level that the driver refused. It is ours, not another program's.
    const bool ours = std::holds_alternative<on::Refused>(event);
    if (reading.level != before.level && !ours) AdoptOutsideWrite();
    if (reading.level == before.level && std::holds_alternative<on::LevelWritten>(event) &&
        Correction(reading.level, rules_))
      state_.fight.OnIllegalWrite(true, now_);
    const bool unblanked_by_kernel =
        before.blanked && !reading.blanked && !std::holds_alternative<on::BlankWritten>(event);
    if (!reading.connector_on || (unblanked_by_kernel && !ours)) state_.darkness.modeset = true;
    if (rules_.rewrite_after_blank &&
        ((reading.connector_on && !before.connector_on) || (before.blanked && !reading.blanked))) {
      Refresh();
      state_.refresh_at = now_ + kSecondRefresh;
    }
    if (!ours) FollowDarkness(false);
  }

  void AdoptOutsideWrite() {
    step_.outside_write = true;
    state_.pending.reset();
    state_.reported_level.reset();
    state_.backoff.Reset();
    if (seen_.level == 0) state_.darkness.modeset = false;
    if (Correction(seen_.level, rules_)) {
      state_.fight.OnIllegalWrite(false, now_);
      NoteBypass();
    } else {
      state_.fight.OnLegalLevel(now_);
    }
    const auto restore = std::exchange(state_.restore, std::nullopt);
    if (const auto level = restore ? restore->Undo(seen_.level, now_) : std::nullopt)
      Take(on::SetLevel{rules_.range.Clamp(*level)});
  }

  void NoteBypass() {
    if (state_.gate.state == GateState::kUp) state_.gate.state = GateState::kBypassed;
  }

  void FollowDarkness(bool ours) {
    const bool was_dark = state_.phase != Phase::kLit && state_.phase != Phase::kSwitchingOff;
    if (Dark() && !was_dark) {
      state_.phase = state_.phase == Phase::kSwitchingOff ? Phase::kSwitchedOff : Phase::kDark;
      state_.darkness.since = now_;
      state_.darkness.witnessed = ours || !seen_.blanked;
    } else if (!Dark() && was_dark) {
      if (!ours) ReportIfEarly();
      state_.phase = Phase::kLit;
    }
    if (!FilesDark()) state_.darkness.modeset = false;
  }

  // Switching it off again would only make a second short cycle.
  void ReportIfEarly() {
    const auto off_for = std::chrono::duration_cast<Millis>(now_ - state_.darkness.since);
    if (!state_.darkness.witnessed || off_for >= rules_.min_off || !state_.power_reports.Take(now_))
      return;
    step_.events.violations.push_back(
        {"power_off",
         fmt::format("another program lit the backlight after {} ms; the panel's minimum is {} ms",
                     off_for.count(), rules_.min_off.count())});
  }

  void Refresh() {
    const bool lit_level = seen_.level > 0 || rules_.range.min == 0;
    if (lit_level && !state_.pending && !Correction(seen_.level, rules_))
      state_.pending = {seen_.level, Cause::kRefresh};
  }

  void Take(on::Look /*event*/) {}
  void Take(on::LevelWritten /*event*/) {}
  void Take(on::Retry /*event*/) { state_.backoff.Reset(); }

  void Take(on::BlankWritten /*event*/) {
    if (seen_.blanked) state_.darkness.witnessed = true;
  }

  void Take(on::Resume /*event*/) {
    state_.backoff.Reset();
    state_.darkness.modeset = FilesDark();
    Refresh();
  }

  void Take(const on::NewRules& event) {
    if (auto& pending = state_.pending) {
      pending->level = pending->cause == Cause::kGate
                           ? GateScaleOf(rules_).Real(state_.gate.shown_level)
                           : rules_.range.Clamp(pending->level);
    }
    // A level that a new limit excludes is nobody's violation.
    const auto moved = Correction(seen_.level, rules_);
    if (state_.seen && moved && !Correction(seen_.level, event.before) && rules_.enforce &&
        !state_.pending)
      state_.pending = {*moved, Cause::kRequest};
  }

  void Take(on::SetLevel event) {
    state_.pending = {event.level, IsPending(Cause::kRelight) ? Cause::kRelight : Cause::kRequest};
    state_.backoff.Reset();
    state_.restore.reset();
    // Raising another program's 0 is a power-on, and waits like one.
    if (state_.phase == Phase::kDark && !seen_.blanked) state_.phase = Phase::kPoweringOn;
  }

  void Take(on::Restore event) {
    if (seen_.level != event.level) Take(on::SetLevel{event.level});
    state_.restore.emplace(event.level, seen_.level, rules_.max_level, now_);
  }

  // It reaches the hardware as that program's own write would, only legal and never too early.
  void Take(const GateWrite& write) {
    state_.backoff.Reset();
    bool darkens = write.blanked.value_or(false);
    if (write.blanked) state_.gate.pending_blank = write.blanked;
    if (write.shown_level) {
      state_.gate.shown_level = std::min(*write.shown_level, rules_.max_level);
      const uint32_t level = GateScaleOf(rules_).Real(state_.gate.shown_level);
      state_.pending = {level, Cause::kGate};
      state_.restore.reset();
      step_.outside_write = true;
      darkens |= level == 0 && rules_.quirks.zero_is_off && !seen_.blanked;
    }
    if (darkens && state_.phase == Phase::kPoweringOn) state_.phase = Phase::kDark;
  }

  void Take(const on::GateChanged& event) {
    state_.gate.state = event.state;
    state_.gate.problem = event.problem;
    if (event.state == GateState::kUp) state_.fight = {};
  }

  void Take(on::SetPower event) {
    state_.backoff.Reset();
    // A request to us is later than whatever came through the gate, and replaces it.
    state_.gate.pending_blank.reset();
    if (state_.pending && IsPending(Cause::kGate) && (!event.on || state_.pending->level == 0))
      state_.pending.reset();
    if (!event.on) {
      if (IsPending(Cause::kRelight)) state_.pending.reset();
      state_.phase = Phase::kSwitchingOff;
    } else if (Dark() || !state_.seen) {
      state_.phase = Phase::kPoweringOn;
    } else if (seen_.level == 0 && !state_.pending) {
      state_.pending = {LevelToLightAt(), Cause::kRequest};  // For all we know, this 0 is dark.
    }
  }

  void Take(on::Done event) {
    const bool was_dark = Dark();
    state_.fault.clear();
    state_.backoff.Reset();
    if (event.write.file == File::kBlank) {
      seen_.blanked = event.write.value != 0 && rules_.quirks.blanking != Blanking::kNone;
      state_.gate.pending_blank.reset();
    } else {
      seen_.level = event.write.value;
      if (seen_.level > 0) state_.lit_level = seen_.level;
      if (seen_.level == 0) state_.darkness.modeset = false;
      IsPending(Cause::kCorrection) ? state_.fight.OnCorrected(now_)
                                    : state_.fight.OnLegalLevel(now_);
    }
    if (state_.phase == Phase::kSwitchingOff) {
      if (was_dark) state_.phase = Phase::kSwitchedOff;  // Its time off counts from before.
    } else if (event.write.file == File::kLevel) {
      if (IsPending(Cause::kCorrection)) ++step_.events.corrections;
      state_.pending.reset();
    }
    FollowDarkness(true);
  }

  void Take(const on::Refused& event) {
    state_.fault = event.cause;
    state_.backoff.Failed(now_);
    // A refused power-off is an error for its caller, and is not tried again behind their back.
    if (state_.phase == Phase::kSwitchingOff)
      state_.phase = Dark() ? Phase::kSwitchedOff : Phase::kLit;
    FollowDarkness(true);
  }

  // Darkening goes first and lighting last, so that nothing shows in between.
  void Decide() {
    NoticeRelight();
    if (state_.refresh_at && now_ >= *state_.refresh_at) {
      state_.refresh_at.reset();
      Refresh();
    }
    if (state_.phase == Phase::kSwitchingOff) {
      const bool can_blank = rules_.quirks.blanking != Blanking::kNone;
      Write(can_blank ? KernelWrite{File::kBlank, 1} : KernelWrite{File::kLevel, 0});
    } else if (state_.gate.pending_blank.value_or(false)) {
      Write({File::kBlank, 1});
    } else if (state_.phase == Phase::kPoweringOn) {
      PowerOn();
    } else if (state_.pending && !WaitsForLight()) {
      WriteLevel(state_.pending->level);
    } else if (state_.gate.pending_blank) {
      UnblankForGate();
    } else if (const auto corrected = Correction(seen_.level, rules_)) {
      if (!state_.pending && !MustStayDark()) Correct(*corrected);
    }
    if (!wants_write_) state_.fault.clear();
  }

  // The light is on at the driver's minimum, and the file still says 0. With no limit to enforce,
  // level 1 makes the file true again.
  void NoticeRelight() {
    if (!rules_.quirks.modeset_relights || !state_.darkness.modeset || !Dark() || seen_.blanked ||
        !seen_.connector_on || state_.phase == Phase::kSwitchingOff) {
      return;
    }
    const uint32_t floor = rules_.enforce ? rules_.range.min : 1;
    state_.pending = {state_.pending ? state_.pending->level : floor, Cause::kRelight};
    state_.darkness.modeset = false;
    state_.phase = Phase::kLit;
    if (rules_.range.min > 1 && rules_.enforce) {
      step_.events.violations.push_back(
          {"duty", fmt::format("the driver lit the panel at its own minimum; setting {}",
                               state_.pending->level)});
      ++step_.events.corrections;
      NoteBypass();
    }
  }

  uint32_t LevelToLightAt() const {
    return rules_.range.Clamp(state_.lit_level > 0 ? state_.lit_level : rules_.max_level / 2);
  }

  // Any level above 0 would light a panel that is off by being at 0, which only the gate's may.
  bool WaitsForLight() const {
    return !IsPending(Cause::kGate) && (seen_.blanked ? IsPending(Cause::kRefresh) : Dark());
  }

  // Every write that may light a kernel light asks here.
  bool OffTimeHasPassed() {
    const TimePoint allowed = state_.darkness.since + rules_.min_off;
    if (now_ < allowed) Due(allowed);
    return now_ >= allowed;
  }

  void WriteLevel(uint32_t level) {
    // A driver that is only assumed to obey bl_power may light up regardless.
    const bool lights = Dark() && AtZero() && level > 0 && !KnownBlanked();
    if (!lights || OffTimeHasPassed()) Write({File::kLevel, level});
  }

  void UnblankForGate() {
    if (seen_.blanked && !AtZero() && !OffTimeHasPassed()) return;
    // An illegal level is left alone in the dark.
    const auto legal = seen_.blanked ? Correction(seen_.level, rules_) : std::nullopt;
    legal ? WriteLevel(*legal) : Write({File::kBlank, 0});
  }

  void PowerOn() {
    if (!OffTimeHasPassed()) return;
    // The level goes first, so that the light never comes on at an illegal one.
    if (!state_.pending && rules_.range.Clamp(seen_.level) != seen_.level)
      state_.pending = {LevelToLightAt(), Cause::kRequest};
    Write(state_.pending ? KernelWrite{File::kLevel, state_.pending->level}
                         : KernelWrite{File::kBlank, 0});
  }

  // A driver that is only assumed to obey bl_power may still be lit, so its floor still holds.
  bool MustStayDark() const {
    if (seen_.level == 0) return seen_.blanked || !seen_.connector_on;
    return KnownBlanked();
  }

  void Correct(uint32_t corrected) {
    if (rules_.enforce) {
      if (now_ < state_.fight.not_before()) return Due(state_.fight.not_before());
      state_.pending = {corrected, Cause::kCorrection};
      Write({File::kLevel, corrected});
    } else if (state_.reported_level == seen_.level) {
      return;
    }
    if (!state_.duty_reports.Take(now_)) {
      if (!rules_.enforce) Due(state_.duty_reports.next());
      return;
    }
    state_.reported_level = seen_.level;
    step_.events.violations.push_back(
        {"duty", fmt::format("level {} is outside {} to {}; {}", seen_.level, rules_.range.min,
                             rules_.range.max,
                             rules_.enforce ? fmt::format("setting {}", corrected)
                                            : "left alone, as enforce = false")});
  }

  void Write(KernelWrite write) {
    wants_write_ = true;
    if (state_.fault.empty() || state_.backoff.Allows(now_)) {
      step_.write = write;
    } else {
      step_.due = Earliest(step_.due, state_.backoff.next());
    }
  }

  // Many numbers can stand for one level. The one that was written stays for as long as it is true.
  void FollowWithShownLevel() {
    const GateScale scale = GateScaleOf(rules_);
    const bool writing = step_.write && step_.write->file == File::kLevel;
    const uint32_t level = writing ? step_.write->value : seen_.level;
    if (!IsPending(Cause::kGate) && scale.Real(state_.gate.shown_level) != level)
      state_.gate.shown_level = scale.Shown(level);
  }

  void Watch() {
    if (state_.fight.on(now_)) step_.due = Earliest(step_.due, state_.fight.ends());
    step_.due = Earliest(step_.due, state_.refresh_at);
    if (Dark() && seen_.level == 0 && rules_.quirks.modeset_relights && !state_.darkness.modeset) {
      Due(now_ + kZeroPoll);
    } else if (seen_.blanked || !seen_.connector_on || rules_.rewrite_after_blank) {
      Due(now_ + kDarkPoll);
    }
  }

  KernelStep step_;
  KernelState& state_;
  KernelReading seen_;
  const KernelRules& rules_;
  TimePoint now_;
  bool wants_write_ = false;
};

}  // namespace

std::optional<uint32_t> Correction(uint32_t level, const KernelRules& rules) {
  if (level == 0 && rules.keeps_zero) return std::nullopt;
  const uint32_t legal = rules.range.Clamp(level);
  return legal != level ? std::optional(legal) : std::nullopt;
}

GateView ViewOf(const KernelState& state, const KernelRules& rules) {
  return {.scale = GateScaleOf(rules),
          .min_off_ms = static_cast<uint32_t>(rules.min_off.count()),
          .shown_level = state.gate.shown_level,
          .level_held = state.pending && state.pending->cause == Cause::kGate,
          .power_held = state.gate.pending_blank.has_value()};
}

KernelStep NextStep(const KernelState& state, const kernel_event::Any& event,
                    const std::optional<KernelReading>& reading, const KernelRules& rules,
                    TimePoint now) {
  return KernelStepper(state, rules, now).Run(event, reading);
}

}  // namespace panelguard
