#include "lib/auto/light_curve.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "lib/base/error.h"
#include "lib/base/text.h"

namespace panelguard::automation {
namespace {

constexpr int kCurveFormat = 1;
constexpr double kPercentInTheDark = 10;
constexpr double kDaylightDecades = 4;  // Full brightness from here on.
constexpr double kSameLightDecades = 0.5;

double PlaceOnCurve(double lux) { return std::min(Decades(lux), kDaylightDecades); }

}  // namespace

double Decades(double lux) { return std::log10(std::max(lux, 1.0)); }

LightCurve LightCurve::Parse(std::string_view bytes) {
  try {
    const auto root = nlohmann::json::parse(bytes);
    if (root.at("format") != kCurveFormat) throw InputError("from another version of panelguard");
    LightCurve curve;
    for (const auto& choice : root.at("choices")) {
      const auto percent = choice.at("percent").get<double>();
      if (percent < 0 || percent > 100) throw InputError("damaged: a percent is out of range");
      curve.Learn(choice.at("lux").get<double>(), percent);
    }
    return curve;
  } catch (const nlohmann::json::exception& error) {
    throw InputError("damaged: " + CleanText(std::string_view(error.what()).substr(0, 200)));
  }
}

std::string LightCurve::Serialize() const {
  auto choices = nlohmann::json::array();
  for (const auto& [lux, percent] : choices_)
    choices.push_back({{"lux", lux}, {"percent", percent}});
  return nlohmann::json{{"format", kCurveFormat}, {"choices", choices}}.dump(2) + '\n';
}

double LightCurve::PercentAt(double lux) const {
  const double place = PlaceOnCurve(lux);
  double low_place = 0;
  double low_percent = kPercentInTheDark;
  double high_place = kDaylightDecades;
  double high_percent = 100;
  for (const Choice& choice : choices_) {
    if (PlaceOnCurve(choice.lux) > place) {
      high_place = PlaceOnCurve(choice.lux);
      high_percent = choice.percent;
      break;
    }
    low_place = PlaceOnCurve(choice.lux);
    low_percent = choice.percent;
  }
  if (high_place <= low_place) return low_percent;
  return std::lerp(std::min(low_percent, high_percent), high_percent,
                   (place - low_place) / (high_place - low_place));
}

void LightCurve::Learn(double lux, double percent) {
  std::erase_if(choices_, [&](const Choice& other) {
    const double brighter_by = PlaceOnCurve(other.lux) - PlaceOnCurve(lux);
    return std::abs(brighter_by) < kSameLightDecades ||
           (brighter_by > 0 ? other.percent < percent : other.percent > percent);
  });
  choices_.insert(std::ranges::upper_bound(choices_, lux, {}, &Choice::lux), {lux, percent});
}

}  // namespace panelguard::automation
