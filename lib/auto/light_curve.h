#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace panelguard::automation {

// The eye goes by ratios, so light is measured in powers of ten: 0 at 1 lux or less.
double Decades(double lux);

// From light to brightness: a straight line over the decades, bent through the levels that the
// owner has chosen. It never falls.
class LightCurve {
 public:
  // Throws InputError if the file is damaged or of a newer format.
  static LightCurve Parse(std::string_view bytes);
  std::string Serialize() const;

  double PercentAt(double lux) const;

  // Replaces the choices that were made in much the same light, and those that contradict it.
  void Learn(double lux, double percent);

  size_t choices() const { return choices_.size(); }

 private:
  struct Choice {
    double lux;
    double percent;
  };

  std::vector<Choice> choices_;  // By rising light.
};

}  // namespace panelguard::automation
