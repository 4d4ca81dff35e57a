#include "lib/auto/light_curve.h"

#include <algorithm>
#include <cmath>

#include "lib/auto/saved_json.h"

namespace panelguard::automation {
namespace {

constexpr double kSameLightDecades = 0.5;

CurvePoints PointsFrom(const nlohmann::json& list) {
  CurvePoints points;
  for (const auto& point : list)
    points.push_back({point.at("lux").get<double>(), SavedPercent(point.at("percent"))});
  return points;
}

nlohmann::json PointsToJson(const CurvePoints& points) {
  auto list = nlohmann::json::array();
  for (const auto& [lux, percent] : points) list.push_back({{"lux", lux}, {"percent", percent}});
  return list;
}

void InsertByLight(CurvePoints& points, const CurvePoint& point) {
  points.insert(std::ranges::upper_bound(points, point.lux, {}, &CurvePoint::lux), point);
}

}  // namespace

double Decades(double lux) { return std::log10(std::max(lux, 1.0)); }

CurvePoints DefaultCurve() { return {{1, 10}, {10'000, 100}}; }

LightCurve LightCurve::Parse(std::string_view bytes) {
  return ParseSaved(bytes, [](const nlohmann::json& root) {
    const CurvePoints base = root.contains("base") ? PointsFrom(root.at("base")) : DefaultCurve();
    if (base.empty() || !std::ranges::is_sorted(base, {}, &CurvePoint::lux) ||
        !std::ranges::is_sorted(base, {}, &CurvePoint::percent))
      throw InputError("damaged: the curve is empty or falls");
    LightCurve curve(base);
    for (const auto& [lux, percent] : PointsFrom(root.at("choices"))) curve.Learn(lux, percent);
    return curve;
  });
}

std::string LightCurve::Serialize() const {
  return SerializeSaved({{"base", PointsToJson(base_)}, {"choices", PointsToJson(choices_)}});
}

double LightCurve::PercentAt(double lux) const {
  const double place = PlaceOf(lux);
  const auto high = std::ranges::find_if(
      points_, [&](const CurvePoint& point) { return PlaceOf(point.lux) > place; });
  if (high == points_.begin()) return high->percent;
  const CurvePoint& low = *std::prev(high);
  if (high == points_.end()) return low.percent;
  return std::lerp(low.percent, high->percent,
                   (place - PlaceOf(low.lux)) / (PlaceOf(high->lux) - PlaceOf(low.lux)));
}

void LightCurve::Learn(double lux, double percent) {
  const CurvePoint choice{lux, percent};
  std::erase_if(choices_, [&](const CurvePoint& other) {
    return Displaces(choice, other, kSameLightDecades);
  });
  InsertByLight(choices_, choice);
  Join();
}

// All light beyond the base's last point is the same.
double LightCurve::PlaceOf(double lux) const { return Decades(std::min(lux, base_.back().lux)); }

bool LightCurve::Displaces(const CurvePoint& choice, const CurvePoint& other,
                           double near_decades) const {
  const double brighter_by = PlaceOf(other.lux) - PlaceOf(choice.lux);
  return brighter_by == 0 || std::abs(brighter_by) < near_decades ||
         (brighter_by > 0 ? other.percent < choice.percent : other.percent > choice.percent);
}

// The base's ends stay however near a choice is, so that the curve keeps its reach.
void LightCurve::Join() {
  points_ = choices_;
  for (const CurvePoint& point : base_) {
    const bool end = &point == &base_.front() || &point == &base_.back();
    const auto displaces = [&](const CurvePoint& choice) {
      return Displaces(choice, point, end ? 0 : kSameLightDecades);
    };
    if (std::ranges::none_of(choices_, displaces)) InsertByLight(points_, point);
  }
}

}  // namespace panelguard::automation
