#include "lib/light/kernel/kernel_step.h"

#include <fmt/core.h>

#include "lib/light/kernel/read_back.h"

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

// Scripts and desktops write at a resume too, and inotify may be heard after logind.
constexpr Millis kWordOfWrite{100};

// The write that switched the light off may have been queued.
Millis OffWait(const KernelRules& rules) {
  const bool margin = rules.quirks.led_class && rules.min_off > Millis(0);
  return margin ? rules.min_off + ReadBack::kQueuedWrite : rules.min_off;
}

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
    // Not every sleep is announced, and what has changed by its end is a reset all the same.
    if (std::holds_alternative<on::Resume>(event)) state_.asleep = true;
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

  uint32_t ToldLevel() const { return rules_.range.Clamp(state_.told_level); }
  bool OffByOurZero() const { return AtZero() && state_.phase == Phase::kSwitchedOff; }

  void ObserveFirst() {
    state_.darkness = {.since = now_, .found = Dark() && seen_.connector_on};
    if (state_.phase == Phase::kLit || !Dark()) state_.phase = Dark() ? Phase::kDark : Phase::kLit;
    if (!state_.pending && !AtZero() && OriginOf(seen_.level, true) == LevelOrigin::kOtherProgram)
      Adopt({.level = seen_.level, .written = false});
  }

  void Observe(const KernelReading& reading, const on::Any& event) {
    const KernelReading before = std::exchange(seen_, reading);
    if (!state_.seen) return ObserveFirst();
    // The kernel keeps a level that the driver refused. It is ours, not another program's.
    const bool ours = std::holds_alternative<on::Refused>(event);
    if (!ours) ObserveLevel(before, std::holds_alternative<on::LevelWritten>(event));
    const bool unblanked_by_kernel =
        before.blanked && !reading.blanked && !std::holds_alternative<on::BlankWritten>(event);
    if (!reading.connector_on || (unblanked_by_kernel && !ours)) state_.darkness.modeset = true;
    if (rules_.rewrite_after_blank &&
        ((reading.connector_on && !before.connector_on) || (before.blanked && !reading.blanked))) {
      Refresh();
      state_.refresh_at = now_ + kSecondRefresh;
    }
    if (reading.write_again) Refresh();
    if (!ours) FollowDarkness(false);
  }

  void ObserveLevel(const KernelReading& before, bool by_write) {
    // In a sleep, word of a write may come after we have seen its level.
    if (seen_.level != before.level ||
        (by_write && state_.reset && (state_.asleep || state_.take_back_at))) {
      TakeLevel(OriginOf(seen_.level, by_write));
    } else if (by_write && Correction(seen_.level, rules_) && !OffByOurZero()) {
      state_.fight.OnIllegalWrite(true, now_);
    } else if (seen_.level == 0 && rules_.keeps_zero && !state_.pending && !before.connector_on &&
               OriginOf(0, true) == LevelOrigin::kOtherProgram) {
      Adopt({.level = 0});  // It was written with the output down, and now shows.
    }
  }

  LevelOrigin OriginOf(uint32_t level, bool by_write) const {
    // Up to Linux 6.1, i915 lights a panel that was at 0 at its highest level.
    const bool relit = rules_.quirks.modeset_relights && state_.darkness.modeset && state_.seen &&
                       state_.seen->level == 0 && seen_.connector_on && level == rules_.max_level;
    if (!by_write && (state_.asleep || relit)) return LevelOrigin::kReset;
    if (state_.restore && state_.restore->Explains(level, now_)) return LevelOrigin::kReset;
    const bool means_off = rules_.quirks.zero_is_off && rules_.keeps_zero;
    if (level == 0 && (means_off || seen_.blanked || !seen_.connector_on)) return LevelOrigin::kOff;
    return level == state_.showing ? LevelOrigin::kRepeat : LevelOrigin::kOtherProgram;
  }

  void Adopt(FoundLevel found) {
    state_.showing = found.level;
    state_.told_level = found.level = Correction(found.level, rules_).value_or(found.level);
    step_.found = found;
  }

  void TakeLevel(LevelOrigin origin) {
    step_.events.foreign_level = {origin, seen_.level};
    state_.pending.reset();
    state_.reported_level.reset();
    state_.backoff.Reset();
    state_.restore.reset();
    state_.reset = origin == LevelOrigin::kReset;
    if (seen_.level == 0) state_.darkness.modeset = false;
    if (Correction(seen_.level, rules_)) {
      state_.fight.OnIllegalWrite(false, now_);
      NoteBypass();
    } else {
      state_.fight.OnLegalLevel(now_);
    }
    if (origin == LevelOrigin::kOtherProgram) Adopt({.level = seen_.level});
    if (state_.reset && state_.phase == Phase::kSwitchedOff && !Dark()) {
      state_.phase = Phase::kSwitchingOff;
    } else if (origin == LevelOrigin::kRepeat || (state_.reset && !state_.asleep)) {
      TakeLevelBack();
    }
  }

  // An illegal level gets there by a correction, which is counted and reported.
  void TakeLevelBack() {
    const bool corrected = rules_.enforce && Correction(seen_.level, rules_);
    if (!corrected && seen_.level != ToldLevel()) state_.pending = {ToldLevel(), Cause::kReset};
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
    if (!FilesDark()) state_.darkness.modeset = state_.darkness.found = false;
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

  void Take(on::Sleep /*event*/) { state_.asleep = true; }

  void Take(on::Resume /*event*/) {
    state_.asleep = false;
    state_.backoff.Reset();
    state_.darkness.modeset = FilesDark();
    if (state_.reset) state_.take_back_at = now_ + kWordOfWrite;
    if (!state_.reset) Refresh();
  }

  void Take(const on::NewRules& event) {
    if (auto& pending = state_.pending) {
      pending->level = pending->cause == Cause::kGate
                           ? GateScaleOf(rules_).Real(state_.gate.shown_level)
                           : rules_.range.Clamp(pending->level);
    }
    // A level that a new limit excludes is nobody's violation. One that it lets in was still
    // waiting for its correction.
    const bool was_illegal = Correction(seen_.level, event.before).has_value();
    const bool moves = Correction(seen_.level, rules_) ? !was_illegal && !OffByOurZero()
                                                       : was_illegal && seen_.level > 0;
    if (state_.seen && moves && rules_.enforce && !state_.pending && seen_.level != ToldLevel())
      state_.pending = {ToldLevel(), Cause::kReset};
  }

  void Take(on::SetLevel event) {
    if (state_.told_level != event.level) state_.restore.reset();
    state_.told_level = event.level;
    state_.pending = {event.level, IsPending(Cause::kRelight) ? Cause::kRelight : Cause::kRequest};
    state_.backoff.Reset();
    // Raising another program's 0 is a power-on, and waits like one.
    if (state_.phase == Phase::kDark && !seen_.blanked) state_.phase = Phase::kPoweringOn;
  }

  void Take(on::Follow event) {
    const uint32_t level = state_.pending ? state_.pending->level : seen_.level;
    const bool off = level == 0 && ZeroMayBeOff(seen_, rules_);
    const bool there = !state_.pending && rules_.range.Clamp(level) == event.level;
    state_.told_level = event.level;
    if (!state_.seen || !(off || there)) Take(on::SetLevel{event.level});
  }

  void Take(on::Restoring event) {
    state_.restore.emplace(event.stale_level, seen_.level, rules_.max_level, now_);
  }

  // It reaches the hardware as that program's own write would, only legal and never too early.
  void Take(const GateWrite& write) {
    state_.backoff.Reset();
    if (write.blanked) state_.gate.pending_blank = write.blanked;
    const bool zeroes = write.shown_level && TakeGateLevel(*write.shown_level) == 0 &&
                        rules_.quirks.zero_is_off && !seen_.blanked;
    if ((zeroes || write.blanked.value_or(false)) && state_.phase == Phase::kPoweringOn)
      state_.phase = Phase::kDark;
  }

  // Returns the level that is to be written for it.
  uint32_t TakeGateLevel(uint32_t shown_level) {
    const GateScale scale = GateScaleOf(rules_);
    state_.restore.reset();
    state_.gate.shown_level = std::min(shown_level, rules_.max_level);
    uint32_t level = shown_level == 0 && OffByOurZero() ? 0 : scale.Real(state_.gate.shown_level);
    const LevelOrigin origin = level == 0 && AtZero() ? LevelOrigin::kOff : OriginOf(level, true);
    step_.events.foreign_level = {origin, level};
    if (origin == LevelOrigin::kOtherProgram) Adopt({.level = level});
    if (origin == LevelOrigin::kRepeat && level > 0 && level != ToldLevel())
      state_.gate.shown_level = scale.Shown(level = ToldLevel());
    state_.pending = {level, Cause::kGate};
    return level;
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
      if (state_.pending && !IsPending(Cause::kRefresh)) state_.pending->cause = Cause::kRequest;
      state_.phase = Phase::kSwitchingOff;
    } else if (Dark() || !state_.seen) {
      state_.phase = Phase::kPoweringOn;
    } else if (seen_.level == 0 && !state_.pending) {
      state_.pending = {ToldLevel(), Cause::kRequest};  // For all we know, this 0 is dark.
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
      state_.reset = false;
      if (!AtZero()) state_.showing = seen_.level;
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
    if (state_.take_back_at && now_ >= *state_.take_back_at) {
      state_.take_back_at.reset();
      if (state_.reset && !state_.pending) TakeLevelBack();
      Refresh();
    }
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
    } else if (Correction(seen_.level, rules_) && !state_.pending && !MustStayDark()) {
      Correct(ToldLevel());
    }
    if (!wants_write_) state_.fault.clear();
  }

  // The light is on at the driver's minimum, and the file still says 0.
  void NoticeRelight() {
    if (!rules_.quirks.modeset_relights || !state_.darkness.modeset || !Dark() || seen_.blanked ||
        !seen_.connector_on || state_.phase == Phase::kSwitchingOff) {
      return;
    }
    state_.pending = {ToldLevel(), Cause::kRelight};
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

  // Any level above 0 would light a panel that is off by being at 0, which ours alone must not.
  bool WaitsForLight() const {
    if (IsPending(Cause::kRefresh)) return Dark();
    return IsPending(Cause::kRequest) && Dark() && !seen_.blanked;
  }

  // Every write that may light a kernel light asks here.
  bool OffTimeHasPassed() {
    const TimePoint allowed = state_.darkness.since + OffWait(rules_);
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
    seen_.blanked&& Correction(seen_.level, rules_) ? WriteLevel(ToldLevel())
                                                    : Write({File::kBlank, 0});
  }

  void PowerOn() {
    if (!OffTimeHasPassed()) return;
    // The level goes first, so that the light never comes on at an illegal one.
    if (!state_.pending && seen_.level != ToldLevel())
      state_.pending = {ToldLevel(), Cause::kRequest};
    Write(state_.pending ? KernelWrite{File::kLevel, state_.pending->level}
                         : KernelWrite{File::kBlank, 0});
  }

  // A driver that is only assumed to obey bl_power may still be lit, so its floor still holds.
  bool MustStayDark() const {
    if (seen_.level == 0) return seen_.blanked || !seen_.connector_on || OffByOurZero();
    return KnownBlanked();
  }

  void Correct(uint32_t corrected) {
    if (rules_.enforce) {
      if (now_ < state_.fight.not_before()) return Due(state_.fight.not_before());
      state_.pending = {corrected, Cause::kCorrection};
      WriteLevel(corrected);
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
    if (state_.fight.pauses(now_)) step_.due = Earliest(step_.due, state_.fight.ends());
    step_.due = Earliest(step_.due, Earliest(state_.refresh_at, state_.take_back_at));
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

bool ZeroMayBeOff(const KernelReading& reading, const KernelRules& rules) {
  const bool lit = rules.quirks.zero_is_lit || rules.range.min == 0;
  return rules.quirks.zero_is_off || !lit || !reading.connector_on;
}

GateView ViewOf(const KernelState& state, const KernelRules& rules) {
  return {.scale = GateScaleOf(rules),
          .min_off_ms = static_cast<uint32_t>(OffWait(rules).count()),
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
