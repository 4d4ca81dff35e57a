#include "daemon/drive/direct_attachment.h"

#include "lib/plan/rules.h"
#include "system/connector_state.h"

namespace panelguard {
namespace {

uint32_t LevelIfDark(const PanelContext& panel) {
  if (const auto level = panel.saved.this_boot().level)
    return level->Raw(panel.plan.max_level(), Level::Round::kNearest);
  return panel.SavedLevel().value_or(panel.plan.scale.brightest());
}

}  // namespace

DirectAttachment::DirectAttachment(const PanelContext& panel, const DriveConfig& drive)
    : panel_(panel),
      wiring_(drive),
      light_(std::make_unique<SysfsDrive>(
                 wiring_, [&] { return ConnectorSendsVideo(panel.facts.connector); }),
             Now, DirectRulesOf(panel.plan, panel.facts.config), LevelIfDark(panel),
             panel.saved.this_boot().switched_off) {
  if (!panel.saved.FirstTimeThisBoot(wiring_.pwm_device)) return;
  if (const auto level = panel.SavedLevel()) light_.SetLevel(*level);
}

bool DirectAttachment::Fits(const PanelFacts& facts) const {
  return facts.config.drive && facts.config.driven() && Wiring(*facts.config.drive) == wiring_;
}

std::vector<std::string> DirectAttachment::Configure() {
  light_.Configure(DirectRulesOf(panel_.plan, panel_.facts.config));
  return {};
}

}  // namespace panelguard
