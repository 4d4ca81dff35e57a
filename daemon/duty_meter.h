#pragma once

#include "lib/light/light.h"
#include "lib/plan/plan.h"
#include "system/loop/event_loop.h"
#include "system/storage/panel_storage.h"

namespace panelguard {

// Reads the two things that can make a floor untrue on amdgpu: adaptive dimming, and the duty that
// the floor really gives.
class DutyMeter {
 public:
  // `on_settled` is called when the light has come to rest, and is worth measuring.
  DutyMeter(EventLoop& loop, PanelStorage& saved, std::function<void()> on_settled)
      : saved_(saved), settled_(loop, std::move(on_settled)) {}

  // Call it whenever the light may have changed. It reads nothing.
  void Follow(const Plan& plan, const LightState& light);

  // Brings the facts up to date, and returns whether they changed. The driver may make it wait for
  // a modeset, so it has no place on the way to a correction.
  bool Measure(PanelFacts& facts, const Plan& plan, const LightState& light);

 private:
  PanelStorage& saved_;
  std::optional<uint32_t> lit_level_;
  TimePoint settles_at_;
  Timer settled_;
};

}  // namespace panelguard
