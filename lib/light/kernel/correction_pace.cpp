#include "lib/light/kernel/correction_pace.h"

namespace panelguard {
namespace {

constexpr Millis kEndOfRun{1000};

// A desktop's fade, a quarter of a second at 60 frames, is over before this.
constexpr int kSuspectRun = 18;
constexpr Millis kClearedFor{5000};

// The pace of a fight. A writer that is slower than this makes no storm, and is never held.
constexpr Millis kFightInterval{100};
constexpr int kFightBurst = 7;
constexpr int kHoldsOfAFight = 3;
constexpr Millis kLongerThanAnyKey{20'000};
constexpr Millis kFightRemembered{60'000};

}  // namespace

void CorrectionPace::OnIllegalLevel(TimePoint now) {
  const auto gap = now - corrected_at_;
  legal_at_.reset();
  if (held_until_) return OnOwnClock(now);
  if (gap > kEndOfRun) {
    run_began_ = now;
    corrections_ = silent_holds_ = 0;
  }
  if (now - run_began_ > kLongerThanAnyKey) fight_remembered_until_ = now + kFightRemembered;
  if (gap < kFightInterval && corrections_ >= kSuspectRun && now >= suspect_from_) {
    // Long enough for two more writes at the pace so far. A fight pays back its quick start.
    const bool ahead =
        silent_holds_ > 0 && now < run_began_ + (corrections_ - kFightBurst) * kFightInterval;
    held_until_ = std::max(corrected_at_ + kFightInterval * (ahead ? 3 : 1), now + 3 * gap);
    writes_while_held_ = 0;
  }
}

// One legal level proves nothing: the illegal one that follows may be another program's answer.
void CorrectionPace::OnLegalLevel(TimePoint now) {
  held_until_.reset();
  if (legal_at_ && now - *legal_at_ < kFightInterval) OnOwnClock(now);
  legal_at_ = now;
}

// The first such word can be a late one, of the very write that is being held.
void CorrectionPace::OnSameLevel(TimePoint now) {
  if (held_until_ && ++writes_while_held_ > 1) OnOwnClock(now);
}

void CorrectionPace::OnOwnClock(TimePoint now) {
  held_until_.reset();
  suspect_from_ = now + kClearedFor;
  silent_holds_ = 0;
}

void CorrectionPace::OnCorrected(TimePoint now) {
  if (held_until_) ++silent_holds_;
  held_until_.reset();
  corrected_at_ = now;
  ++corrections_;
  if (silent_holds_ >= kHoldsOfAFight) fight_remembered_until_ = now + kFightRemembered;
}

}  // namespace panelguard
