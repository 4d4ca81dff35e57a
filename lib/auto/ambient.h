#pragma once

#include <optional>

#include "lib/auto/light_curve.h"
#include "lib/base/clock.h"

namespace panelguard::automation {

// Follows a light sensor without hunting: it settles on a new light only after a change that is
// both large and lasting.
class Ambient {
 public:
  explicit Ambient(LightCurve curve = {}) : curve_(std::move(curve)) {}

  // A reading holds until the next one. Without one, the level stays where it is.
  void Read(std::optional<double> lux, TimePoint now);

  // A sensor under a closed lid says nothing of the room.
  void SetCovered(bool covered, TimePoint now);

  // Some sensors give 0 after a resume until they are left unread, and some for good. So the sensor
  // rests, and then a 0 is no reading until it has shown light.
  void Resumed(TimePoint now);

  // A person has judged by the present light, so the next change counts from it.
  void Settle();

  // Takes the owner's choice as right for the present light. Returns whether there is a reading.
  bool Learn(double percent);

  // Forgets the settled light, and goes on with this curve.
  void Restart(LightCurve curve, TimePoint now);

  void Run(TimePoint now);
  Deadline due() const;

  bool resting() const { return rests_until_.has_value(); }
  bool covered() const { return covered_; }
  bool stuck() const { return doubts_zero_ && reading_ == 0.0; }
  bool changing() const { return change_.has_value(); }

  // The last reading, if it is to be believed.
  std::optional<double> lux() const { return covered_ || stuck() ? std::nullopt : reading_; }
  std::optional<double> settled_lux() const { return settled_lux_; }
  std::optional<double> percent() const;
  const LightCurve& curve() const { return curve_; }

 private:
  struct Change {
    bool brighter;
    TimePoint due;
  };

  void Weigh(TimePoint now);

  LightCurve curve_;
  std::optional<double> reading_;
  std::optional<double> settled_lux_;
  std::optional<Change> change_;
  bool covered_ = false;
  bool doubts_zero_ = false;
  Deadline lit_since_;  // Since when the readings have been above 0.
  Deadline rests_until_;
};

}  // namespace panelguard::automation
