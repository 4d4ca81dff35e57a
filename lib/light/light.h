#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "lib/base/clock.h"

namespace panelguard {

// kBypassed: it stands, but an illegal level has gone round it.
enum class GateState { kDown, kStarting, kUp, kBypassed, kStopping };

// One cycle of a PWM.
struct Pulse {
  uint64_t period_ns = 0;
  uint64_t duty_ns = 0;

  double duty_percent() const {
    return 100 * static_cast<double>(duty_ns) / static_cast<double>(period_ns);
  }
  bool operator==(const Pulse&) const = default;
};

// Where a directly driven panel's wiring falls short.
struct DriveCaveats {
  bool supply_on_for_video = false;  // The light is off, and the supply may not follow.
  std::string supply_kept_on;        // Why the supply switch does not cut the rail.
  bool may_light_in_sleep = false;
  std::optional<Pulse>
      real_pulse;  // What the chip made of the last request, if the kernel shows it.
  bool real_pulse_illegal = false;
  std::vector<std::string> others;
};

struct LightState {
  uint32_t level = 0;
  bool lit = false;
  bool switched_off = false;  // By a request to us, so that ours is the duty to light it again.
  bool busy = false;          // A power or frequency request is not done yet.
  std::string fault;          // Why the hardware is not doing as asked.
  bool fight = false;         // Another program answers each correction, so we hold back.
  GateState gate = GateState::kDown;
  std::string gate_problem;
  DriveCaveats drive;
};

struct Violation {
  std::string kind;
  std::string detail;
};

// What has happened since the last look. Kept as data, so that logging never delays a write.
struct LightEvents {
  std::vector<Violation> violations;
  uint32_t corrections = 0;
};

// A panel's backlight, kept within its limits. Nothing here waits: a call does what it can at
// once, and due() says when to call Run() for the rest.
class Light {
 public:
  virtual ~Light() = default;

  // Reads the hardware, and does whatever is needed. Safe to call at any time.
  virtual void Run() = 0;

  // Tries again what failed too often.
  virtual void Retry() = 0;

  // `level` must be in range.
  virtual void SetLevel(uint32_t level) = 0;

  // Throws UnsupportedError if the light cannot be switched off.
  virtual void SetPower(bool on) = 0;

  virtual void Sleep() = 0;
  virtual void Wake() = 0;

  // Whether every sequence is done, or has been given up.
  virtual bool AtRest() const = 0;

  virtual LightState state() const = 0;

  Deadline due() const { return due_; }
  LightEvents TakeEvents() { return std::exchange(events_, {}); }

  // Whether another program has changed the level since the last call.
  bool TakeOutsideWrite() { return std::exchange(outside_write_, false); }

 protected:
  Deadline due_;
  LightEvents events_;
  bool outside_write_ = false;
};

}  // namespace panelguard
