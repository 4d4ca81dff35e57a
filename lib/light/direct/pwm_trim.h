#pragma once

#include "lib/light/direct/sequencer.h"
#include "lib/light/light.h"

namespace panelguard {

// Learns what to request of a PWM chip that rounds, so that what it really gives is in range.
class PwmTrim {
 public:
  // What to request for `wanted`, which must be in range.
  Pulse Request(const Pulse& wanted, const PwmLimits& limits) const;

  // Takes what the chip made of a request. Returns whether there is now another request to try.
  // Where none helps, it goes back to plain requests for good.
  bool Learn(const Pulse& requested, const Pulse& real, const PwmLimits& limits);

 private:
  bool TrimPeriod(const Pulse& requested, const Pulse& real, const PwmLimits& limits);
  bool TrimDuty(const Pulse& requested, const Pulse& real, const PwmLimits& limits);

  std::optional<uint64_t> period_ns_;
  uint64_t least_duty_ns_ = 0;
  uint64_t most_duty_ns_ = UINT64_MAX;
  int misses_ = 0;  // In a row. Each doubles the next step.
  bool given_up_ = false;
};

}  // namespace panelguard
