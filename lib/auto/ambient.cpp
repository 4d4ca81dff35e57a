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

}  // namespace

void Ambient::Read(std::optional<double> lux, TimePoint now) {
  lux_ = lux && std::isfinite(*lux) && *lux >= 0 ? lux : std::nullopt;
  const auto before = std::exchange(change_, std::nullopt);
  if (!lux_) return;
  // A sensor that is not ready reads 0, so a first 0 has to last like any darkness.
  bool brighter = *lux_ > 0;
  if (setting_) {
    if (std::abs(curve_.PercentAt(*lux_) - setting_->percent) <= kBandPoints ||
        std::abs(Decades(*lux_) - Decades(setting_->lux)) <= kBandDecades)
      return;
    brighter = *lux_ > setting_->lux;
  }
  change_ = before && before->brighter == brighter
                ? *before
                : Change{brighter, now + (brighter ? kBrightenAfter : kDarkenAfter)};
}

void Ambient::Distrust(TimePoint now) {
  change_.reset();
  Read(lux_, now);
}

bool Ambient::Learn(double percent) {
  if (!lux_) return false;
  curve_.Learn(*lux_, percent);
  setting_ = {*lux_, percent};
  change_.reset();
  return true;
}

void Ambient::Run(TimePoint now) {
  if (!change_ || !lux_ || now < change_->due) return;
  setting_ = {*lux_, curve_.PercentAt(*lux_)};
  change_.reset();
}

Deadline Ambient::due() const { return change_ ? Deadline(change_->due) : std::nullopt; }

std::optional<double> Ambient::percent() const {
  return setting_ ? std::optional(setting_->percent) : std::nullopt;
}

}  // namespace panelguard::automation
