#pragma once

#include <functional>

#include "lib/light/light.h"
#include "lib/plan/plan.h"
#include "system/loop/event_loop.h"
#include "system/storage/storage.h"

namespace panelguard {

// What a panel lends to its attachment. The facts and the plan change in place.
struct PanelContext {
  EventLoop& loop;
  const PanelFacts& facts;
  const Plan& plan;
  PanelStorage& saved;
  std::function<void()> check;  // Call when the hardware may have changed.

  // The level of the previous boot, if it is to come back.
  std::optional<uint32_t> SavedLevel() const {
    const auto level = saved.level();
    if (!level || !facts.config.restore.value_or(true)) return std::nullopt;
    return plan.scale.range().Clamp(level->Raw(plan.max_level(), Level::Round::kNearest));
  }
};

// A light, with all that ties it to one piece of hardware: its files, its watches and what is
// remembered of it.
class Attachment {
 public:
  virtual ~Attachment() = default;

  virtual Light& light() = 0;

  // Whether these facts still name the same hardware.
  virtual bool Fits(const PanelFacts& facts) const = 0;

  // Takes up the panel's present plan. Returns any problems.
  virtual std::vector<std::string> Configure() = 0;

  // Called after the light has looked at its hardware.
  virtual void Review() {}

  // The panel is letting go of this hardware, and the daemon goes on.
  virtual void Release() {}
};

}  // namespace panelguard
