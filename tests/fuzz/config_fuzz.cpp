#include "lib/plan/plan.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

void Fuzz(std::string_view input) {
  const Settings settings{.config = ParseConfig(input, "fuzz")};
  const BacklightChoice choice{.backlight = BacklightDevice{.max_level = 255}};
  for (const auto& [name, config] : settings.config.panels) {
    const Plan plan = MakePlan({{.name = name}, choice, config}, settings);
    const LevelRange range = plan.scale.range();
    Require(0 < range.min && range.min <= range.max && range.max <= plan.max_level());
  }
}
