#include "lib/light/scale.h"

#include <cmath>

namespace panelguard {

Scale::Scale(DutyCurve curve, LevelRange range)
    : curve_(std::move(curve)),
      range_(range),
      descending_(curve_.Lightness(range.min) > curve_.Lightness(range.max)) {}

int64_t Scale::RankOf(uint32_t level) const {
  if (level == 0) return -1;
  return descending_ ? int64_t{range_.max} - level : int64_t{level} - range_.min;
}

uint32_t Scale::LevelAtRank(int64_t rank) const {
  const auto inside = static_cast<uint32_t>(std::clamp<int64_t>(rank, 0, Ranks()));
  return descending_ ? range_.max - inside : range_.min + inside;
}

double Scale::Percent(uint32_t level) const {
  if (RankOf(level) >= Ranks()) return 100;
  const double low = curve_.Lightness(dimmest());
  const double span = curve_.Lightness(brightest()) - low;
  if (RankOf(level) <= 0 || span <= 0) return 0;
  return std::clamp(100 * (curve_.Lightness(level) - low) / span, 0.0, 100.0);
}

uint32_t Scale::LevelAt(double percent) const {
  if (percent <= 0) return dimmest();
  if (percent >= 100) return brightest();
  const auto at = [&](int64_t rank) { return Percent(LevelAtRank(rank)); };
  int64_t below = 0;
  int64_t above = Ranks();
  while (above - below > 1) {
    const int64_t middle = below + (above - below) / 2;
    (at(middle) < percent ? below : above) = middle;
  }
  return LevelAtRank(percent - at(below) < at(above) - percent ? below : above);
}

uint32_t Scale::Move(uint32_t level, double points, uint32_t min_levels) const {
  if (points == 0) return LevelAtRank(RankOf(level));
  // Rounding to levels must not leave a step back stranded just short of the end.
  const double percent = Percent(level) + points;
  const double left = points > 0 ? 100 - percent : percent;
  const int64_t by_eye = RankOf(LevelAt(left < std::abs(points) / 5 ? percent + points : percent));
  return LevelAtRank(points > 0 ? std::max(by_eye, RankOf(level) + min_levels)
                                : std::min(by_eye, RankOf(level) - min_levels));
}

}  // namespace panelguard
