#pragma once

#include "lib/hardware/duty_curve.h"

namespace panelguard {

inline constexpr double kPointsPerStep = 5;

// Perceptual percent over the allowed levels: 0 is the dimmest of them and 100 the brightest.
class Scale {
 public:
  Scale() = default;
  Scale(DutyCurve curve, LevelRange range) : curve_(std::move(curve)), range_(range) {}

  const DutyCurve& curve() const { return curve_; }
  LevelRange range() const { return range_; }
  uint32_t dimmest() const { return range_.min; }
  uint32_t brightest() const { return range_.max; }

  double Percent(uint32_t level) const;
  uint32_t LevelAt(double percent) const;

  // Moves by `points`, and by at least `min_levels` while there is room. Where no allowed level
  // lies that way, it returns `level`, even one that is out of range.
  uint32_t Move(uint32_t level, double points, uint32_t min_levels) const;

 private:
  DutyCurve curve_;
  LevelRange range_{1, 1};
};

}  // namespace panelguard
