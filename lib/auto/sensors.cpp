#include "lib/auto/sensors.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "lib/base/text.h"

namespace panelguard::automation {

// The square spreads the range over the whole of the default curve, and leaves the lowest counts,
// between which a dark room wavers, all at its foot.
Reading ReadingFromShare(std::string sensor, double percent) {
  const double share = std::clamp(percent, 0.0, 100.0);
  return {std::move(sensor), share * share,
          "the light sensor gives 0 to 100 and not lux, so the square of that stands for lux"};
}

std::optional<double> ParseHwmonLight(std::string_view text) {
  const auto sides = Split(text, "(,) ");
  if (sides.size() != 2) return std::nullopt;
  const auto left = ParseDecimal(sides[0]);
  const auto right = ParseDecimal(sides[1]);
  if (!left || !right) return std::nullopt;
  return std::max(*left, *right) * 100 / 255;
}

SensorChoice ChooseSensor(std::vector<SensorDevice> sensors, const std::string& wanted) {
  std::ranges::sort(sensors, {}, [](const SensorDevice& sensor) {
    return std::tie(sensor.kind, sensor.name, sensor.place);
  });
  const auto found = std::ranges::find_if(sensors, [&](const SensorDevice& sensor) {
    return wanted.empty() || wanted == sensor.name || wanted == sensor.device;
  });
  if (found != sensors.end() && found->kind != SensorKind::kNeedsProxy) return {*found};
  if (found != sensors.end()) {
    return {.note = fmt::format("only iio-sensor-proxy can read the light from {}; {}", found->name,
                                wanted.empty() ? "install it, or see why it gives none"
                                               : R"(install it, and set sensor = "auto")")};
  }
  if (sensors.empty()) return {.note = "there is no light sensor; the level stays where it is"};
  std::vector<std::string> names(sensors.size());
  std::ranges::transform(sensors, names.begin(), &SensorDevice::name);
  return {.note = fmt::format("there is no light sensor '{}'; this machine has {}", wanted,
                              fmt::join(names, ", "))};
}

}  // namespace panelguard::automation
