#pragma once

#include "daemon/attachment.h"
#include "lib/light/temporary.h"

namespace panelguard {

// What a daemon that crashed, or a light that went, has left to give back.
inline Loan InheritedLoan(const PanelContext& panel) {
  const SavedPanel boot = panel.saved.this_boot();
  Loan loan{.switched_off = boot.lent_off};
  if (boot.owner_level)
    loan.owner_level = boot.owner_level->Raw(panel.plan.max_level(), Level::Round::kNearest);
  return loan;
}

inline void RecordLoan(const PanelContext& panel, const Loan& loan) {
  panel.saved.EditThisBoot([&](SavedPanel& boot) {
    boot.lent_off = loan.switched_off;
    boot.owner_level.reset();
    if (const uint32_t level = loan.owner_level.value_or(0); level > 0)
      boot.owner_level = Level{level, panel.plan.max_level()};
  });
}

}  // namespace panelguard
