#include "lib/light/kernel_light.h"

#include <fmt/core.h>

#include "lib/base/error.h"

namespace panelguard {
namespace {

// A modeset lights a panel without any event, so an illegal level in the dark has to be watched.
constexpr Millis kDarkPoll{1000};

// How long after a resume the compositor may take to light the panel.
constexpr Millis kResumeWindow{30'000};

// How long after a backlight appears systemd-backlight may still be on its way.
constexpr Millis kBootWindow{10'000};

// systemd-backlight raises a low level to 5% of the range, or 1% in later versions.
bool IsSystemdClamp(uint32_t level, uint32_t max_level) {
  return level == max_level / 20 || level == max_level / 100;
}

}  // namespace

std::optional<uint32_t> Correction(uint32_t level, const KernelRules& rules) {
  if (level == 0) return rules.keeps_zero ? std::nullopt : std::optional(rules.dimmest);
  const uint32_t legal = rules.range.Clamp(level);
  return legal != level ? std::optional(legal) : std::nullopt;
}

KernelLight::KernelLight(std::unique_ptr<BacklightPort> port, Clock clock, const KernelRules& rules,
                         bool switched_off)
    : port_(std::move(port)), clock_(std::move(clock)), rules_(rules), dark_since_(clock_()) {
  Look();
  switched_off_ = switched_off && Dark();
}

void KernelLight::Configure(const KernelRules& rules) {
  const bool was_legal = level_ && !Correction(*level_, rules_);
  rules_ = rules;
  if (!Dark()) switched_off_ = false;
  if (owed_) owed_->level = rules_.range.Clamp(owed_->level);
  // A level that a new limit excludes is nobody's violation.
  const auto moved = level_ ? Correction(*level_, rules_) : std::nullopt;
  if (was_legal && moved && rules_.enforce && !owed_) owed_ = {*moved, Cause::kRequest};
}

void KernelLight::Release() {
  if (!switched_off_ && !powering_on_) return;
  rules_.min_off = {};
  SetPower(true);
}

void KernelLight::Run() {
  due_.reset();
  Look();
  Act();
}

void KernelLight::OnBlankWrite() {
  Run();
  if (blanked_) saw_it_go_dark_ = true;
}

void KernelLight::Retry() {
  backoff_.Reset();
  Run();
}

void KernelLight::SetLevel(uint32_t level) {
  Look();
  owed_ = {level, Cause::kRequest};
  restored_level_.reset();
  // Raising another program's 0 is a power-on, and waits like one.
  if (Dark() && !blanked_ && !switched_off_) powering_on_ = true;
  backoff_.Reset();
  due_.reset();
  Act();
}

void KernelLight::Restore(uint32_t level) {
  const bool systemd_was_first =
      level_ > level && IsSystemdClamp(level_.value_or(0), rules_.max_level);
  if (level_ != level) SetLevel(level);
  if (systemd_was_first) return;
  restored_level_ = level;
  restored_at_ = clock_();
}

void KernelLight::SetPower(bool on) {
  if (!on && !CanBlank() && !rules_.zero_is_off) {
    throw UnsupportedError(
        "this backlight's driver cannot switch the light off; ask the "
        "compositor to power the output down");
  }
  Look();
  backoff_.Reset();
  powering_on_ = on && (Dark() || level_ == 0);
  if (on) {
    switched_off_ = false;
  } else if (Attempt([&] { CanBlank() ? WriteBlanked(true) : WriteLevel(0); })) {
    switched_off_ = true;
  } else {
    throw IoError(fault_);
  }
  Run();
}

void KernelLight::Wake() {
  woke_at_ = clock_();
  Look();
  // The hardware may have come back at another level than the file shows.
  if (level_ > 0 && !owed_ && !Correction(level_.value_or(0), rules_)) {
    owed_ = {level_.value_or(0), Cause::kResume};
  }
  Retry();
}

LightState KernelLight::state() const {
  const bool requested = owed_ && owed_->cause == Cause::kRequest && fault_.empty();
  return {.level = requested ? owed_->level : level_.value_or(0),
          .lit = level_ && !Dark(),
          .switched_off = switched_off_ || powering_on_,
          .busy = powering_on_,
          .fault = level_ ? fault_ : "the backlight's level cannot be read"};
}

void KernelLight::Look() {
  const bool first = !level_;
  const bool was_dark = Dark();
  // A file that cannot be read is going away, or is in the middle of a write.
  const auto level = port_->ReadLevel();
  if (!level) return;
  if (!first && level != level_) AdoptOutsideWrite(*level);
  level_ = level;
  if (*level > 0) lit_level_ = *level;
  blanked_ = CanBlank() && port_->ReadBlanked().value_or(blanked_);
  if (!first) NoteDarkness(was_dark, false);
}

void KernelLight::AdoptOutsideWrite(uint32_t level) {
  outside_write_ = true;
  owed_.reset();
  reported_level_.reset();
  backoff_.Reset();
  const auto restored = std::exchange(restored_level_, std::nullopt);
  if (restored && level > *restored && IsSystemdClamp(level, rules_.max_level) &&
      clock_() - restored_at_ < kBootWindow) {
    owed_ = {rules_.range.Clamp(*restored), Cause::kRequest};
  }
}

void KernelLight::NoteDarkness(bool was_dark, bool ours) {
  if (Dark() == was_dark) return;
  const TimePoint now = clock_();
  if (Dark()) {
    dark_since_ = now;
    saw_it_go_dark_ = ours || !blanked_;
    return;
  }
  powering_on_ = false;
  switched_off_ = false;
  // Switching it off again would only make a second short cycle.
  const auto off_for = std::chrono::duration_cast<Millis>(now - dark_since_);
  if (!ours && saw_it_go_dark_ && off_for < rules_.min_off && power_reports_.Take(now)) {
    events_.violations.push_back(
        {"power_off", fmt::format("another program lit the backlight after {} ms; the panel's "
                                  "minimum is {} ms",
                                  off_for.count(), rules_.min_off.count())});
  }
}

void KernelLight::Act() {
  if (!level_) return;
  const uint32_t level = *level_;
  if (powering_on_) {
    PowerOn();
    return;
  }
  if (owed_) {
    // Any level above 0 would light a panel that is off by being at 0.
    if (Dark() && !blanked_) return;
    if (!blanked_ || owed_->cause != Cause::kResume) {
      Pay();
    } else if (clock_() - woke_at_ < kResumeWindow) {
      due_ = clock_() + kDarkPoll;
    }
    return;
  }

  const auto corrected = Correction(level, rules_);
  if (!corrected) {
    fault_.clear();
  } else if (MustStayDark(level)) {
    if (rules_.enforce) due_ = clock_() + kDarkPoll;
  } else {
    Correct(level, *corrected);
  }
}

// A driver that is only assumed to obey bl_power may still be lit, so its floor still holds.
bool KernelLight::MustStayDark(uint32_t level) const {
  if (level == 0) return blanked_ || !port_->ReadConnectorOn();
  return blanked_ && rules_.blanking == Blanking::kKnown;
}

void KernelLight::Correct(uint32_t level, uint32_t corrected) {
  if (!rules_.enforce && reported_level_ == level) return;
  if (!corrections_.Take(clock_())) {
    due_ = corrections_.next();
    return;
  }
  if (rules_.enforce) {
    owed_ = {corrected, Cause::kCorrection};
    Pay();
  }
  reported_level_ = level;
  events_.violations.push_back(
      {"duty",
       fmt::format("level {} is outside {} to {}; {}", level, rules_.range.min, rules_.range.max,
                   rules_.enforce ? fmt::format("setting {}", corrected)
                                  : "left alone, as enforce = false")});
}

void KernelLight::PowerOn() {
  if (const TimePoint allowed = dark_since_ + rules_.min_off; clock_() < allowed) {
    due_ = allowed;
    return;
  }
  // The level goes first, so that the light never comes on at an illegal one.
  const uint32_t wanted = rules_.range.Clamp(lit_level_ > 0 ? lit_level_ : rules_.max_level / 2);
  if (!owed_ && level_ != wanted) owed_ = {wanted, Cause::kRequest};
  if (owed_) Pay();
  if (!owed_ && blanked_) Attempt([&] { WriteBlanked(false); });
  if (!owed_ && !blanked_) powering_on_ = false;
}

void KernelLight::Pay() {
  if (!owed_) return;
  const OwedWrite write = *owed_;
  if (!Attempt([&] { WriteLevel(write.level); })) return;
  owed_.reset();
  if (write.cause == Cause::kCorrection) ++events_.corrections;
}

void KernelLight::WriteLevel(uint32_t level) {
  port_->WriteLevel(level);
  level_ = level;
  if (level > 0) lit_level_ = level;
}

void KernelLight::WriteBlanked(bool blanked) {
  port_->WriteBlanked(blanked);
  blanked_ = blanked;
}

bool KernelLight::Attempt(const std::function<void()>& write) {
  if (!fault_.empty() && !backoff_.Allows(clock_())) {
    due_ = backoff_.next();
    return false;
  }
  const bool was_dark = Dark();
  try {
    write();
    fault_.clear();
    backoff_.Reset();
  } catch (const IoError& error) {
    fault_ = error.what();
    backoff_.Failed(clock_());
    due_ = backoff_.next();
    // The kernel keeps a level that the driver refused. It is ours, not another program's.
    if (const auto kept = port_->ReadLevel()) level_ = kept;
  }
  NoteDarkness(was_dark, true);
  return fault_.empty();
}

}  // namespace panelguard
