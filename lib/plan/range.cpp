#include "lib/plan/range.h"

#include <fmt/core.h>

namespace panelguard {
namespace {

struct RangeEnd {
  const char* key;
  std::optional<Level> PanelFacts::*owner;
  std::optional<Located<Level>> PanelConfig::*config;
  Level::Round round;
};

constexpr RangeEnd kFloorEnd{"min_brightness", &PanelFacts::owner_min, &PanelConfig::min_brightness,
                             Level::Round::kUp};
constexpr RangeEnd kCeilingEnd{"max_brightness", &PanelFacts::owner_max,
                               &PanelConfig::max_brightness, Level::Round::kDown};

// Names are renumbered between boots, but two lights that are there together are two lights.
bool IsAbout(const RawLimit& limit, const RangeEnd& end, const BacklightChoice& choice) {
  return limit.key == end.key && choice.backlight &&
         FamilyOf(limit.light) == FamilyOf(choice.backlight->name) &&
         std::ranges::count(choice.others, limit.light) == 0;
}

// A raw level means a share of the range that it was written for.
Level ConfiguredLevel(const PanelFacts& facts, const RangeEnd& end, const Located<Level>& config,
                      Plan& plan) {
  const auto& light = facts.choice.backlight;
  if (!light || config.value.out_of != 0 || config.value.value == 0) return config.value;
  for (const RawLimit& limit : facts.raw_limits) {
    const Level first = limit.level;
    if (!IsAbout(limit, end, facts.choice) || first.value != config.value.value ||
        first.out_of == light->max_level)
      continue;
    plan.notes.push_back(
        fmt::format("{}: {} = {} was written for {} levels and the driver now has {}, so it keeps "
                    "its share, as level {}; a percent there says so outright",
                    config.where, end.key, first.value, first.out_of, light->max_level,
                    first.Raw(light->max_level, end.round)));
    return first;
  }
  return config.value;
}

void OverrideEnd(const PanelFacts& facts, const RangeEnd& end, uint32_t max_level, uint32_t& bound,
                 LimitSource& source, Plan& plan) {
  const auto& config = facts.config.*end.config;
  std::optional<Level> level = facts.*end.owner;
  if (level) {
    source = LimitSource::kOwner;
  } else if (config) {
    level = ConfiguredLevel(facts, end, *config, plan);
    if (level->Raw(max_level, end.round) > max_level) {
      plan.problems.push_back(fmt::format("{}: {} is beyond this backlight's levels, 0 to {}",
                                          config->where, level->value, max_level));
      return;
    }
    source = LimitSource::kConfig;
  } else {
    return;
  }
  bound = std::clamp(level->Raw(max_level, end.round), 1U, max_level);
  if (level->value != 0) return;
  // A 0 in a config may only mean "no floor". Whoever types it sees at once whether it is dark.
  if (plan.lit_zero == LitZero::kYes ||
      (plan.lit_zero == LitZero::kPerhaps && source == LimitSource::kOwner)) {
    bound = 0;
  } else {
    plan.notes.emplace_back(plan.lit_zero == LitZero::kNo
                                ? "level 0 is not a lit level here, so the floor is 1"
                                : "level 0 may be dark here, so the floor is 1; if it is lit, "
                                  "'panelguardctl limit --min 0' allows it");
  }
}

}  // namespace

void ChooseRange(const PanelFacts& facts, DutyCurve curve, Plan& plan) {
  const double min_duty = plan.limits.MinDutyPercent(plan.period_ns);
  const double max_duty = plan.limits.duty_percent.max.value_or(100);
  const LevelRange legal = curve.LevelsWithin(PercentToPpm(min_duty), PercentToPpm(max_duty));
  if (min_duty > 0) plan.min_source = plan.duty_source;
  if (max_duty < 100) plan.max_source = plan.duty_source;

  LevelRange range = legal;
  OverrideEnd(facts, kFloorEnd, curve.max_level(), range.min, plan.min_source, plan);
  OverrideEnd(facts, kCeilingEnd, curve.max_level(), range.max, plan.max_source, plan);
  if (range.min > range.max) {
    plan.conflict = fmt::format("the floor, {} ({}), is above the ceiling, {} ({})", range.min,
                                ToString(plan.min_source), range.max, ToString(plan.max_source));
    plan.problems.push_back(facts.connector.name + ": " + plan.conflict);
    range.max = range.min;  // The brighter one holds.
  }
  // A trial may go under the owner's floor, but not under the panel's own.
  if (const uint32_t lowest = std::max(facts.trial_level.value_or(range.min), legal.min);
      lowest < range.min) {
    range.min = lowest;
    plan.floor_lowered = true;
  }
  plan.scale = Scale(std::move(curve), range);
  plan.below_min_duty = min_duty > 0 && range.min < legal.min;
}

std::optional<uint32_t> MakerLowestLevel(const Plan& plan) {
  const auto& edid = plan.identity.edid;
  if (plan.drive == Drive::kNone || !edid || !edid->brightness_table) return std::nullopt;
  // Rounded down, so that 12 of 255 does not become level 13 of 255.
  const uint32_t duty_ppm = edid->brightness_table->lowest_duty_of_255 * kFullDutyPpm / 255;
  return plan.scale.curve().LevelsWithin(duty_ppm, kFullDutyPpm).min;
}

std::vector<RawLimit> RawLimitsOf(const PanelFacts& facts) {
  std::vector<RawLimit> limits = facts.raw_limits;
  const auto& light = facts.choice.backlight;
  for (const RangeEnd& end : {kFloorEnd, kCeilingEnd}) {
    const auto& config = facts.config.*end.config;
    if (!light || !config || config->value.out_of != 0 || config->value.value > light->max_level)
      continue;
    const RawLimit now{end.key, light->name, {config->value.value, light->max_level}};
    const auto known = std::ranges::find_if(
        limits, [&](const RawLimit& other) { return IsAbout(other, end, facts.choice); });
    if (known == limits.end()) {
      limits.push_back(now);
    } else if (known->level.value != now.level.value) {
      *known = now;
    }
  }
  return limits;
}

}  // namespace panelguard
