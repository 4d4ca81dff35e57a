#pragma once

#include <functional>
#include <optional>

#include "lib/light/level/scale.h"
#include "lib/light/light.h"

namespace panelguard {

inline constexpr Millis kLongestFade{60'000};

// Turns requests for brightness into levels for a light. Each request returns its target level,
// and throws InputError for a number that is none.
class Dimmer {
 public:
  // `light` and `scale` must outlive it. The scale may change between calls.
  Dimmer(Light& light, const Scale& scale, Clock clock)
      : light_(light), scale_(scale), clock_(std::move(clock)) {}

  uint32_t SetLevel(uint32_t level);
  uint32_t FadeTo(double percent, Millis length);
  uint32_t FadeToLevel(uint32_t target, Millis length);
  uint32_t Move(double points, uint32_t min_levels);

  // Runs `request` with any Move() starting from `origin`.
  uint32_t SteppingFrom(uint32_t origin, const std::function<uint32_t(Dimmer&)>& request);

  // Jumps to the end of any fade.
  void Finish();

  // Runs the light, and then the fade.
  void Run();

  bool fading() const { return fade_.has_value(); }
  Deadline due() const;

  // The level once any fade is over.
  uint32_t target() const { return fade_ ? fade_->target : light_.state().level; }

  // Whether another program's write has been seen since the last call.
  bool TakeOutsideWrite() { return std::exchange(outside_write_, false); }

 private:
  // It follows the clock, so a slow driver gets fewer frames and never a longer fade.
  struct Fade {
    double from_percent;
    uint32_t target;
    TimePoint start;
    TimePoint end;
    TimePoint next_frame;
  };

  void Look();

  Light& light_;
  const Scale& scale_;
  Clock clock_;
  std::optional<Fade> fade_;
  std::optional<uint32_t> origin_;
  bool outside_write_ = false;
};

}  // namespace panelguard
