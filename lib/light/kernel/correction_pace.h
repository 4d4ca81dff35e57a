#pragma once

#include "lib/base/clock.h"

namespace panelguard {

// Says when an illegal level may be corrected: at once, unless its writer answers each correction.
//
// A held key, a fade and such a fight all look like a run of illegal levels. So a long run has a
// correction held back now and then. A writer that goes on meanwhile has a clock of its own, and is
// corrected in full. One that waits for us is kept waiting. A writer that came down through legal
// levels has shown its clock already, at no cost to the panel.
class CorrectionPace {
 public:
  // An illegal level has appeared, or has replaced another.
  void OnIllegalLevel(TimePoint now);

  void OnLegalLevel(TimePoint now);

  // Somebody wrote, and the level is what it was.
  void OnSameLevel(TimePoint now);

  void OnCorrected(TimePoint now);

  // A request has replaced the level.
  void OnSettled() { held_until_.reset(); }

  TimePoint not_before() const { return held_until_.value_or(TimePoint()); }

  // Stays true for a minute after a fight, so that its owner can come and read of it.
  bool Fighting(TimePoint now) const { return now < fight_remembered_until_; }

 private:
  void OnOwnClock(TimePoint now);

  TimePoint corrected_at_;
  TimePoint run_began_;
  TimePoint suspect_from_;
  TimePoint fight_remembered_until_;
  int64_t corrections_ = 0;  // This and the next count within a run.
  int silent_holds_ = 0;
  Deadline held_until_;
  Deadline legal_at_;  // Of the last write, if that was legal.
  int writes_while_held_ = 0;
};

}  // namespace panelguard
