#pragma once

#include <optional>

#include "lib/auto/light_curve.h"
#include "lib/base/clock.h"

namespace panelguard::automation {

// Follows a light sensor without hunting: the level moves only for a change that is both large and
// lasting.
class Ambient {
 public:
  explicit Ambient(LightCurve curve = {}) : curve_(std::move(curve)) {}

  // A reading holds until the next one. Without one, the level stays where it is.
  void Read(std::optional<double> lux, TimePoint now);

  // Starts every wait again, since the first readings after a resume are often false.
  void Distrust(TimePoint now);

  // Takes the owner's choice as right for the present light. Returns whether there is a reading.
  bool Learn(double percent);

  void Run(TimePoint now);
  Deadline due() const;

  std::optional<double> percent() const;
  std::optional<double> lux() const { return lux_; }
  const LightCurve& curve() const { return curve_; }

 private:
  struct Setting {
    double lux;
    double percent;
  };
  struct Change {
    bool brighter;
    TimePoint due;
  };

  LightCurve curve_;
  std::optional<double> lux_;
  std::optional<Setting> setting_;
  std::optional<Change> change_;
};

}  // namespace panelguard::automation
