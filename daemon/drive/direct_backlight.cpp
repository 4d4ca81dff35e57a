#include "daemon/drive/direct_backlight.h"

#include "lib/plan/rules.h"
#include "system/devices/connector_state.h"

namespace panelguard {
namespace {

uint32_t LevelIfDark(const PanelStorage& saved, const Plan& plan, const PanelConfig& config) {
  if (const auto level = saved.this_boot().level)
    return level->Raw(plan.max_level(), Level::Round::kNearest);
  return LevelToRestore(saved.state().level, plan, config).value_or(plan.scale.brightest());
}

}  // namespace

DirectBacklight::DirectBacklight(EventLoop& loop, const DriveConfig& drive, const PanelFacts& facts,
                                 const Plan& plan, PanelStorage& saved,
                                 std::function<void()> on_change)
    : wiring_(drive),
      watch_(loop,
             [this, on_change = std::move(on_change)] {
               light_.Retry();  // Even if it had given up: this may be what it was waiting for.
               on_change();
             }),
      drive_(wiring_, saved.runtime_dir(), watch_,
             [&facts] { return ConnectorSendsVideo(facts.connector); }),
      light_(drive_, Now, DirectRulesOf(plan, facts.config), LevelIfDark(saved, plan, facts.config),
             saved.this_boot().switched_off) {
  if (!saved.FirstTimeThisBoot(wiring_.pwm_device)) return;
  if (const auto level = LevelToRestore(saved.state().level, plan, facts.config))
    light_.SetLevel(*level);
}

bool DirectBacklight::Fits(const PanelFacts& facts) const {
  return facts.config.drive && facts.config.driven() && Wiring(*facts.config.drive) == wiring_;
}

std::vector<std::string> DirectBacklight::Configure(const PanelFacts& facts, const Plan& plan) {
  drive_.Reopen();
  light_.Configure(DirectRulesOf(plan, facts.config));
  return {};
}

}  // namespace panelguard
