#include "lib/plan/audit.h"

#include <fmt/format.h>

#include <cmath>

#include "lib/base/text.h"

namespace panelguard {
namespace {

template <typename... Args>
Finding Say(Verdict verdict, fmt::format_string<Args...> format, Args&&... args) {
  return {.verdict = verdict, .detail = fmt::format(format, std::forward<Args>(args)...)};
}

Finding NoFigure(const char* what) {
  return Say(Verdict::kUnknown, "no {} is known for this panel", what);
}

Finding Duty(const Plan& plan, const LightState& light) {
  const double min = plan.limits.MinDutyPercent(plan.period_ns);
  if (!plan.limits.duty_percent.bounded()) return NoFigure("duty limit");
  if (plan.drive == Drive::kNone)
    return Say(Verdict::kUnknown, "the panel has no backlight to read");

  const DutyCurve& curve = plan.scale.curve();
  const double max = plan.limits.duty_percent.max.value_or(100);
  const LevelRange legal = curve.LevelsWithin(PercentToPpm(min), PercentToPpm(max));
  const LevelRange allowed = plan.scale.range();
  if (plan.duty_source == LimitSource::kDatasheet &&
      (allowed.min < legal.min || allowed.max > legal.max)) {
    return Say(Verdict::kFail,
               "your own limits allow levels {} to {}, and the datasheet's {}% to {}% is {} to {}; "
               "change min_brightness or max_brightness, or run 'panelguardctl limit --clear'",
               allowed.min, allowed.max, min, max, legal.min, legal.max);
  }
  if (!light.fault.empty())
    return Say(Verdict::kFail, "the level cannot be kept in range: {}", light.fault);
  if (!light.lit) return Say(Verdict::kUnknown, "the light is off");

  const double duty = curve.DutyPercent(light.level);
  if (legal.Clamp(light.level) != light.level) {
    return Say(Verdict::kFail,
               "level {} is about {:.1f}%, outside {}% to {}%; set a level from {} to {}",
               light.level, duty, min, max, legal.min, legal.max);
  }
  if (curve.mapping() == Mapping::kEstimate || (curve.mapping() == Mapping::kBound && max < 100)) {
    return Say(Verdict::kUnknown,
               "level {} is about {:.1f}%, but this driver does not show its real duty",
               light.level, duty);
  }
  return Say(Verdict::kPass, "level {} is {}{:.1f}%, within {}% to {}%", light.level,
             curve.mapping() == Mapping::kBound ? "at least " : "", duty, min, max);
}

Finding Frequency(const Plan& plan, const LightState& light) {
  const MinTypMax& range = plan.limits.frequency_hz;
  if (!range.bounded()) return NoFigure("PWM frequency");
  if (plan.period_ns == 0)
    return Say(Verdict::kUnknown, "this driver does not show its PWM period");
  if (plan.drive == Drive::kDirect && !light.fault.empty())
    return Say(Verdict::kUnknown, "{}", light.fault);
  const double hz = FrequencyHz(plan.period_ns);
  if (range.Allows(hz)) return Say(Verdict::kPass, "{:.0f} Hz is within {} Hz", hz, range.Range());
  const auto good_hz =
      static_cast<uint32_t>(range.typ.value_or(range.min.value_or(range.max.value_or(1))));
  return Say(Verdict::kFail,
             "{:.1f} Hz is outside {} Hz; in the device tree, change the period in the backlight's "
             "'pwms' from {} to {} ns ({} Hz)",
             hz, range.Range(), plan.period_ns, plan.limits.PeriodNs(good_hz), good_hz);
}

Finding PowerOff(const PanelFacts& facts, const Plan& plan, const Readings& readings) {
  const auto min_ms = plan.limits.delays.min_off.count();
  if (min_ms == 0) return NoFigure("power-off time");
  if (plan.drive == Drive::kDirect && facts.config.drive && facts.config.drive->supply) {
    if (!readings.light.fault.empty()) return Say(Verdict::kUnknown, "{}", readings.light.fault);
    return Say(Verdict::kPass, "panelguard keeps the supply off for at least {} ms", min_ms);
  }
  const auto* delay = std::get_if<Millis>(&readings.driver_off_delay);
  if (delay == nullptr) {
    return Say(Verdict::kUnknown, "the panel needs {} ms, and {}", min_ms,
               std::get<std::string>(readings.driver_off_delay));
  }
  if (delay->count() >= min_ms) {
    return Say(Verdict::kPass, "the driver waits {} ms, and the panel needs {} ms", delay->count(),
               min_ms);
  }
  return Say(Verdict::kFail,
             "the driver waits {} ms, and the panel needs {} ms; raise the power "
             "cycle delay in the firmware's video table (VBT)",
             delay->count(), min_ms);
}

// The figures of `mode` that one set of timings excludes.
std::vector<std::string> TimingFaults(const Entry& entry, size_t set, const Timing& mode) {
  const auto figure = [&](const char* key) {
    return entry.Get(fmt::format("timing.{}.{}", set, key));
  };
  // Some datasheets count a clock for each two pixels.
  const double pixels = figure("pixels_per_clock").typ.value_or(1);
  const double frame_px = static_cast<double>(mode.h_total_px) * mode.v_total_lines;
  const std::tuple<const char*, const char*, double, double> values[] = {
      {"pixel_clock_mhz", "MHz", mode.pixel_clock_khz / 1000.0, pixels},
      {"h_total_clocks", "pixels a line", mode.h_total_px, pixels},
      {"h_blank_clocks", "blank pixels a line", mode.h_total_px - mode.width_px, pixels},
      {"v_total_lines", "lines a frame", mode.v_total_lines, 1},
      {"v_blank_lines", "blank lines a frame", mode.v_total_lines - mode.height_px, 1},
      {"refresh_hz", "Hz", std::round(mode.pixel_clock_khz * 1000.0 / frame_px), 1}};
  std::vector<std::string> faults;
  for (const auto& [key, unit, value, factor] : values) {
    MinTypMax range = figure(key);
    if (range.min) *range.min *= factor;
    if (range.max) *range.max *= factor;
    if (!range.Allows(value))
      faults.push_back(fmt::format("{} {} should be {}", value, unit, range.Range()));
  }
  return faults;
}

Finding Mode(const Entry* entry, const Reading<Timing>& mode) {
  if (entry == nullptr) return NoFigure("timing range");
  if (const auto* reason = std::get_if<std::string>(&mode))
    return Say(Verdict::kUnknown, "{}", *reason);
  return AuditMode(*entry, std::get<Timing>(mode));
}

Finding LampHours(const Entry* entry, double hours) {
  const MinTypMax life = entry != nullptr ? entry->Get("backlight.life_hours") : MinTypMax{};
  const auto rated = life.min ? life.min : life.typ;
  if (!rated) return NoFigure("LED life");
  if (hours < *rated) {
    return Say(Verdict::kPass,
               "{:.1f} h of a rated {} h, counted since panelguard first saw the panel", hours,
               *rated);
  }
  return Say(Verdict::kFail,
             "{:.0f} h is past the rated {} h to half brightness; plan to replace the panel", hours,
             *rated);
}

Finding Temperature(const Entry* entry, const Reading<double>& reading) {
  const MinTypMax range = entry != nullptr ? entry->Get("environment.operating_c") : MinTypMax{};
  if (!range.bounded()) return NoFigure("operating temperature");
  if (const auto* reason = std::get_if<std::string>(&reading))
    return Say(Verdict::kUnknown, "{}", *reason);
  const double celsius = std::get<double>(reading);
  if (range.Allows(celsius))
    return Say(Verdict::kPass, "{:.1f} °C is within {} °C", celsius, range.Range());
  return Say(Verdict::kFail, "{:.1f} °C is outside {} °C; {} the enclosure", celsius, range.Range(),
             celsius < range.min ? "warm" : "cool");
}

}  // namespace

const char* ToString(Verdict verdict) {
  constexpr const char* kWords[] = {"pass", "fail", "unknown"};
  return kWords[static_cast<int>(verdict)];
}

Finding AuditMode(const Entry& entry, const Timing& mode) {
  const bool has_range = std::ranges::any_of(entry.items, [&](const SpecItem& item) {
    return item.key.starts_with("timing.") && entry.Get(item.key).bounded();
  });
  if (!has_range) return NoFigure("timing range");
  const std::string name =
      fmt::format("{}x{} at {} MHz", mode.width_px, mode.height_px, mode.pixel_clock_khz / 1000.0);
  if (entry.Get("display.width_px").typ.value_or(mode.width_px) != mode.width_px ||
      entry.Get("display.height_px").typ.value_or(mode.height_px) != mode.height_px) {
    return Say(Verdict::kUnknown,
               "{} is not the panel's size, so the driver scales it, and the "
               "timing on the link cannot be read",
               name);
  }
  std::vector<std::string> fewest = TimingFaults(entry, 1, mode);
  for (size_t set = 2; set <= entry.timing_sets; ++set) {
    auto faults = TimingFaults(entry, set, mode);
    if (faults.size() < fewest.size()) fewest = std::move(faults);
  }
  if (fewest.empty()) return Say(Verdict::kPass, "{} is within the datasheet's timings", name);
  return Say(Verdict::kFail, "{}: {}; use the mode from the panel's EDID", name,
             fmt::join(fewest, ", "));
}

std::vector<Finding> Audit(const PanelFacts& facts, const Plan& plan, const Readings& readings) {
  const Entry* entry = plan.match.applied();
  std::vector<Finding> findings;
  const auto add = [&](const char* check, const Finding& finding) {
    findings.push_back({check, finding.verdict, CleanText(finding.detail)});
  };
  add("duty", Duty(plan, readings.light));
  add("frequency", Frequency(plan, readings.light));
  add("power_off", PowerOff(facts, plan, readings));
  add("mode", Mode(entry, readings.mode));
  add("lamp_hours", LampHours(entry, readings.lamp_hours));
  add("temperature", Temperature(entry, readings.temperature_c));
  return findings;
}

}  // namespace panelguard
