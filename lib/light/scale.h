#pragma once

#include "lib/hardware/duty_curve.h"

namespace panelguard {

inline constexpr double kPointsPerStep = 5;

// Perceptual percent over the allowed levels: 0 is the dimmest of them and 100 the brightest.
class Scale {
 public:
  Scale() = default;
  Scale(DutyCurve curve, LevelRange range);

  const DutyCurve& curve() const { return curve_; }
  LevelRange range() const { return range_; }
  uint32_t dimmest() const { return LevelAtRank(0); }
  uint32_t brightest() const { return LevelAtRank(Ranks()); }

  double Percent(uint32_t level) const;
  uint32_t LevelAt(double percent) const;

  // Moves by `points`, and by at least `min_levels` while there is room.
  uint32_t Move(uint32_t level, double points, uint32_t min_levels) const;

 private:
  // A rank counts from the dimmest level, which is the highest one in a descending table.
  int64_t Ranks() const { return range_.max - range_.min; }
  int64_t RankOf(uint32_t level) const;
  uint32_t LevelAtRank(int64_t rank) const;

  DutyCurve curve_;
  LevelRange range_{1, 1};
  bool descending_ = false;
};

}  // namespace panelguard
