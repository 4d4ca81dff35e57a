#include "lib/database/panel_limits.h"

#include <cmath>

namespace panelguard {
namespace {

Millis RoundUp(double ms) { return Millis(static_cast<int64_t>(std::ceil(ms))); }

Delays DelaysOf(const Entry& entry) {
  const auto figure = [&](const char* key) {
    return entry.Get(std::string("power_sequence.") + key);
  };
  const auto least = [&](const char* key) { return figure(key).min.value_or(0); };
  const auto most = [&](const char* key) { return figure(key).max.value_or(least(key)); };

  const double led =
      std::max({least("led_supply_to_pwm_ms"), least("pwm_to_enable_ms"),
                least("enable_off_to_pwm_off_ms"), least("pwm_off_to_led_supply_off_ms")});
  // Video is not ours to start, so allow it the longest that the datasheet does.
  const double to_video = std::max(most("supply_to_video_ms"), most("supply_to_hpd_ms"));
  const double to_light = std::max(least("video_to_backlight_ms"), most("video_to_display_ms"));
  const double to_video_end = std::max(led, least("backlight_off_to_video_end_ms"));
  return {.min_off = RoundUp(least("off_ms")),
          .supply_to_light = RoundUp(std::max(led, to_video + to_light)),
          .between_led_lines = RoundUp(led),
          .light_off_to_supply_off = RoundUp(to_video_end + least("video_end_to_supply_off_ms"))};
}

}  // namespace

double FrequencyHz(uint64_t period_ns) {
  return period_ns > 0 ? kNanosPerSecond / static_cast<double>(period_ns) : 0;
}

double PanelLimits::MinDutyPercent(uint64_t period_ns) const {
  if (low_duty_percent && period_ns > 0 && FrequencyHz(period_ns) < low_duty_below_hz) {
    return *low_duty_percent;
  }
  return duty_percent.min.value_or(0);
}

bool PanelLimits::AllowsPeriod(uint64_t period_ns) const {
  return period_ns > 0 && frequency_hz.Allows(FrequencyHz(period_ns));
}

uint64_t PanelLimits::PeriodNs(uint32_t hz) const {
  const uint64_t shorter = kNanosPerSecond / hz;
  return AllowsPeriod(shorter) ? shorter : shorter + 1;
}

PanelLimits LimitsOf(const Entry& entry) {
  return {.frequency_hz = entry.Get("pwm.frequency_hz"),
          .duty_percent = entry.Get("pwm.duty_percent"),
          .low_duty_percent = entry.Get("pwm.low_duty_percent").min,
          .low_duty_below_hz = entry.Get("pwm.low_duty_below_hz").typ.value_or(0),
          .delays = DelaysOf(entry)};
}

PanelLimits ConservativeLimits() {
  return {.duty_percent = {.min = 5},
          .delays = {.min_off = Millis(500),
                     .supply_to_light = Millis(250),
                     .between_led_lines = Millis(10),
                     .light_off_to_supply_off = Millis(201)}};
}

}  // namespace panelguard
