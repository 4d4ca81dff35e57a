#include "lib/plan/owner_limits.h"

#include <fmt/core.h>

#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/plan/range.h"

namespace panelguard {
namespace {

Level MakerFloor(const Plan& plan, Level::Round round) {
  if (round == Level::Round::kDown) throw InputError("the maker's lowest step is only a floor");
  if (const auto level = MakerLowestLevel(plan)) return {*level};
  throw InputError(
      "this panel's EDID does not give the maker's lowest step; 'sudo panelguardctl calibrate' "
      "finds a floor by eye");
}

void Change(std::optional<Level>& limit, std::string_view text, Level::Round round,
            uint32_t current_level, const Plan& plan) {
  const std::string word = ToUpper(Trim(text));
  if (word.empty()) return;
  limit.reset();
  if (word == "NONE") return;
  if (word == "CURRENT" && current_level == 0)
    throw InputError("the current level is 0, which may be off; to allow it all the same, type 0");
  const Level level = word == "CURRENT" ? Level{current_level}
                      : word == "MAKER" ? MakerFloor(plan, round)
                                        : ParseLevel(text);
  const uint32_t max_level = plan.max_level();
  uint32_t raw = level.Raw(max_level, round);
  if (raw > max_level) {
    throw InputError(fmt::format("{} is beyond this backlight's levels, 0 to {}", raw, max_level));
  }
  if (word == "MIN") raw = 1;
  if (raw == 0 && round == Level::Round::kDown) throw InputError("a ceiling of 0 is darkness");
  // With its range, so that it keeps its meaning if a new kernel counts differently.
  limit = Level{raw, max_level};
}

}  // namespace

PanelFacts WithOwnerLimits(PanelFacts facts, const Settings& settings, std::string_view min,
                           std::string_view max, uint32_t current_level) {
  const Plan before = MakePlan(facts, settings);
  Change(facts.owner_min, min, Level::Round::kUp, current_level, before);
  Change(facts.owner_max, max, Level::Round::kDown, current_level, before);
  if (!Trim(min).empty()) facts.floor_duty = {};
  const Plan plan = MakePlan(facts, settings);
  // Removing a limit must always be possible.
  if (!plan.conflict.empty() && (facts.owner_min || facts.owner_max))
    throw InputError(plan.conflict);
  return facts;
}

}  // namespace panelguard
