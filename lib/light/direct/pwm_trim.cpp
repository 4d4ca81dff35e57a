#include "lib/light/direct/pwm_trim.h"

#include <algorithm>

namespace panelguard {
namespace {

constexpr int kMostMisses = 12;

uint64_t Distance(uint64_t a, uint64_t b) { return std::max(a, b) - std::min(a, b); }

}  // namespace

Pulse PwmTrim::Request(const Pulse& wanted, const PwmLimits& limits) const {
  Pulse pulse = wanted;
  if (period_ns_) {
    pulse = {*period_ns_, wanted.duty_ns * *period_ns_ / wanted.period_ns};
    pulse.duty_ns = std::max(std::min(pulse.duty_ns, limits.MostDutyNs(pulse.period_ns)),
                             limits.LeastDutyNs(pulse.period_ns));
  }
  pulse.duty_ns = std::max(std::min(pulse.duty_ns, most_duty_ns_), least_duty_ns_);
  return pulse;
}

bool PwmTrim::Learn(const Pulse& requested, const Pulse& real, const PwmLimits& limits) {
  if (given_up_) return false;
  // A chip keeps the duty's length while it rounds the period, so a wrong period bends every level.
  const bool period_right = limits.panel.AllowsPeriod(real.period_ns) &&
                            Distance(real.period_ns, requested.period_ns) <= real.period_ns / 100;
  if (period_right && limits.Allow(real.period_ns, real.duty_ns)) {
    misses_ = 0;
    return false;
  }
  if (++misses_ > kMostMisses ||
      !(period_right ? TrimDuty(requested, real, limits) : TrimPeriod(requested, real, limits))) {
    *this = {};
    given_up_ = true;
  }
  return true;
}

bool PwmTrim::TrimPeriod(const Pulse& requested, const Pulse& real, const PwmLimits& limits) {
  uint64_t period_ns = real.period_ns;
  if (!limits.panel.AllowsPeriod(period_ns)) {
    const uint64_t step_ns =
        std::min((requested.period_ns << misses_) / 256, requested.period_ns / 2);
    period_ns = requested.period_ns + (real.period_ns < requested.period_ns ? step_ns : -step_ns);
  }
  period_ns_ = period_ns;
  least_duty_ns_ = 0;
  most_duty_ns_ = UINT64_MAX;
  return limits.panel.AllowsPeriod(period_ns) && period_ns <= kNanosPerSecond;
}

// A chip that is out by a quarter of the period is not rounding, and the search would only flash.
bool PwmTrim::TrimDuty(const Pulse& requested, const Pulse& real, const PwmLimits& limits) {
  const uint64_t legal_ns = std::max(std::min(real.duty_ns, limits.MostDutyNs(real.period_ns)),
                                     limits.LeastDutyNs(real.period_ns));
  const uint64_t step_ns =
      std::max(Distance(legal_ns, real.duty_ns), (requested.period_ns << misses_) / 4096 + 1);
  const bool too_dim = real.duty_ns < legal_ns;
  const uint64_t duty_ns = too_dim ? requested.duty_ns + step_ns
                                   : requested.duty_ns - std::min(step_ns, requested.duty_ns);
  (too_dim ? least_duty_ns_ : most_duty_ns_) = duty_ns;
  return limits.Allow(requested.period_ns, duty_ns) && least_duty_ns_ <= most_duty_ns_ &&
         Distance(duty_ns, legal_ns) <= requested.period_ns / 4;
}

}  // namespace panelguard
