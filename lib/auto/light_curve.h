#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace panelguard::automation {

// The eye goes by ratios, so light is measured in powers of ten: 0 at 1 lux or less.
double Decades(double lux);

struct CurvePoint {
  double lux;
  double percent;

  bool operator==(const CurvePoint&) const = default;
};

// By rising light, and never falling.
using CurvePoints = std::vector<CurvePoint>;

CurvePoints DefaultCurve();

// From light to brightness: straight lines over the decades between the config's points, bent
// through the levels that the owner has chosen. It never falls.
class LightCurve {
 public:
  LightCurve() = default;
  explicit LightCurve(CurvePoints base) : base_(std::move(base)) {}

  // Throws InputError if the file is damaged or of a newer format.
  static LightCurve Parse(std::string_view bytes);
  std::string Serialize() const;

  double PercentAt(double lux) const;

  // Replaces the choices that were made in much the same light, and those that contradict it.
  void Learn(double lux, double percent);

  const CurvePoints& base() const { return base_; }
  size_t choices() const { return choices_.size(); }

 private:
  double PlaceOf(double lux) const;
  bool Displaces(const CurvePoint& choice, const CurvePoint& other, double near_decades) const;
  void Join();

  CurvePoints base_ = DefaultCurve();
  CurvePoints choices_;
  CurvePoints points_ = base_;  // The choices, and what they leave of the base.
};

}  // namespace panelguard::automation
