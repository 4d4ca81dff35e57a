#include "lib/light/correction_pace.h"

namespace panelguard {
namespace {

constexpr Millis kEndOfRun{1000};

// No key repeats this fast, and nor does a fade at 60 frames a second.
constexpr Millis kQuickAnswer{13};
constexpr int kSuspectAnswers = 7;
constexpr Millis kSuspectRun{1500};
constexpr Millis kClearedFor{5000};

// The pace of a fight. A writer that is slower than this makes no storm, and is never held.
constexpr Millis kFightInterval{100};
constexpr int kHoldsOfAFight = 3;
constexpr Millis kLongerThanAnyKey{20'000};
constexpr Millis kFightRemembered{60'000};

}  // namespace

void CorrectionPace::OnIllegalLevel(TimePoint now) {
  const auto gap = now - corrected_at_;
  if (held_until_) return OnOwnClock(now);
  if (gap > kEndOfRun) {
    run_began_ = now;
    suspect_from_ = now + kSuspectRun;
    corrections_ = quick_answers_ = silent_holds_ = 0;
    cleared_ = false;
  }
  if (now - run_began_ > kLongerThanAnyKey) fight_remembered_until_ = now + kFightRemembered;
  if (gap < kQuickAnswer && !cleared_) ++quick_answers_;
  if (gap < kFightInterval && (quick_answers_ >= kSuspectAnswers || now >= suspect_from_)) {
    // Long enough for two more writes at the pace so far. A fight pays back its quick start.
    const bool ahead =
        silent_holds_ > 0 && now < run_began_ + (corrections_ - kSuspectAnswers) * kFightInterval;
    held_until_ = std::max(corrected_at_ + kFightInterval * (ahead ? 3 : 1), now + 3 * gap);
    writes_while_held_ = 0;
  }
}

// The first such word can be a late one, of the very write that is being held.
void CorrectionPace::OnSameLevel(TimePoint now) {
  if (held_until_ && ++writes_while_held_ > 1) OnOwnClock(now);
}

void CorrectionPace::OnOwnClock(TimePoint now) {
  held_until_.reset();
  suspect_from_ = now + kClearedFor;
  quick_answers_ = silent_holds_ = 0;
  cleared_ = true;
}

void CorrectionPace::OnCorrected(TimePoint now) {
  if (held_until_) ++silent_holds_;
  held_until_.reset();
  corrected_at_ = now;
  ++corrections_;
  if (silent_holds_ >= kHoldsOfAFight) fight_remembered_until_ = now + kFightRemembered;
}

}  // namespace panelguard
