#include "lib/auto/ambient.h"

#include <cmath>
#include <utility>

namespace panelguard::automation {
namespace {

// Both must be passed. The first keeps a flat curve still, and the second a steep one.
constexpr double kBandPoints = 8;
constexpr double kBandDecades = 0.35;

// A screen that is too dim cannot be read, while a shadow soon passes.
constexpr Millis kBrightenAfter{2000};
constexpr Millis kDarkenAfter{5000};

// A Framework laptop's sensor needs 4 s.
constexpr Millis kSensorRest{5000};

}  // namespace

void Ambient::Read(std::optional<double> lux, TimePoint now) {
  // It has to last, since iio-sensor-proxy first repeats what it read before the sleep.
  if (lit_since_ && now >= *lit_since_ + kBrightenAfter) doubts_zero_ = false;
  reading_ = lux && std::isfinite(*lux) && *lux >= 0 && !resting() ? lux : std::nullopt;
  lit_since_ = reading_ > 0.0 ? Earliest(lit_since_, now) : std::nullopt;
  Weigh(now);
}

void Ambient::SetCovered(bool covered, TimePoint now) {
  covered_ = covered;
  Weigh(now);
}

void Ambient::Resumed(TimePoint now) {
  rests_until_ = now + kSensorRest;
  Read(std::nullopt, now);
  doubts_zero_ = true;
}

void Ambient::Weigh(TimePoint now) {
  const auto before = std::exchange(change_, std::nullopt);
  const std::optional<double> light = lux();
  if (!light) return;
  // A sensor that is not ready reads 0, so a first 0 has to last like any darkness.
  bool brighter = *light > 0;
  if (settled_lux_) {
    if (std::abs(curve_.PercentAt(*light) - curve_.PercentAt(*settled_lux_)) <= kBandPoints ||
        std::abs(Decades(*light) - Decades(*settled_lux_)) <= kBandDecades)
      return;
    brighter = *light > *settled_lux_;
  }
  change_ = before && before->brighter == brighter
                ? *before
                : Change{brighter, now + (brighter ? kBrightenAfter : kDarkenAfter)};
}

void Ambient::Settle() {
  settled_lux_ = lux();
  change_.reset();
}

bool Ambient::Learn(double percent) {
  const std::optional<double> light = lux();
  if (!light) return false;
  curve_.Learn(*light, percent);
  Settle();
  return true;
}

void Ambient::Restart(LightCurve curve, TimePoint now) {
  curve_ = std::move(curve);
  settled_lux_.reset();
  Weigh(now);
}

void Ambient::Run(TimePoint now) {
  if (rests_until_ && now >= *rests_until_) rests_until_.reset();
  if (change_ && now >= change_->due) Settle();
}

Deadline Ambient::due() const { return change_ ? Deadline(change_->due) : rests_until_; }

std::optional<double> Ambient::percent() const {
  return settled_lux_ ? std::optional(curve_.PercentAt(*settled_lux_)) : std::nullopt;
}

}  // namespace panelguard::automation
