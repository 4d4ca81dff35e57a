#include "lib/light/dimmer.h"

#include <cmath>

#include "lib/base/error.h"

namespace panelguard {
namespace {

constexpr Millis kFrame{16};

void CheckFinite(double percent) {
  if (!std::isfinite(percent)) throw InputError("the percent must be a finite number");
}

}  // namespace

// Another program's write, darkness and a fault each end a fade where it is.
void Dimmer::Look() {
  light_.Run();
  const bool overruled = light_.TakeOutsideWrite();
  outside_write_ |= overruled;
  if (fade_ && (overruled || !light_.state().lit || !light_.state().fault.empty())) fade_.reset();
}

uint32_t Dimmer::SetLevel(uint32_t level) {
  fade_.reset();
  level = scale_.range().Clamp(level);
  light_.SetLevel(level);
  return level;
}

uint32_t Dimmer::FadeTo(double percent, Millis length) {
  CheckFinite(percent);
  return FadeToLevel(scale_.LevelAt(percent), length);
}

uint32_t Dimmer::FadeToLevel(uint32_t target, Millis length) {
  if (length == Millis(0)) return SetLevel(target);
  Look();
  const LightState state = light_.state();
  if (!state.lit || !state.fault.empty()) return SetLevel(target);
  const TimePoint now = clock_();
  fade_ = {scale_.Percent(state.level), target, now, now + std::min(length, kLongestFade), now};
  return target;
}

uint32_t Dimmer::Move(double points, uint32_t min_levels) {
  CheckFinite(points);
  Look();
  // From a fade's target, unless that would move the light the wrong way.
  uint32_t from = light_.state().level;
  if (fade_ && (fade_->target > from) == (points > 0)) from = fade_->target;
  const uint32_t level = scale_.Move(origin_.value_or(from), points, min_levels);
  return scale_.range().Clamp(level) == level ? SetLevel(level) : level;
}

uint32_t Dimmer::SteppingFrom(uint32_t origin, const std::function<uint32_t(Dimmer&)>& request) {
  origin_ = origin;
  try {
    const uint32_t level = request(*this);
    origin_.reset();
    return level;
  } catch (const std::exception&) {
    origin_.reset();
    throw;
  }
}

void Dimmer::Finish() {
  Look();
  if (fade_) SetLevel(fade_->target);
}

void Dimmer::Run() {
  Look();
  const TimePoint now = clock_();
  if (!fade_ || now < fade_->next_frame) return;
  if (now >= fade_->end) {
    SetLevel(fade_->target);
    return;
  }
  const double done =
      std::chrono::duration<double>(now - fade_->start) / (fade_->end - fade_->start);
  const double span = scale_.Percent(fade_->target) - fade_->from_percent;
  const uint32_t level = scale_.LevelAt(fade_->from_percent + span * done);
  if (level != light_.state().level) light_.SetLevel(level);
  fade_->next_frame = std::min(now + kFrame, fade_->end);
}

Deadline Dimmer::due() const {
  return Earliest(light_.due(), fade_ ? Deadline(fade_->next_frame) : std::nullopt);
}

}  // namespace panelguard
