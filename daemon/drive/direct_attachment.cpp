#include "daemon/drive/direct_attachment.h"

#include "lib/plan/rules.h"
#include "system/devices/connector_state.h"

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
      watch_(panel.loop,
             [this] {
               light_.Retry();  // Even if it had given up: this may be what it was waiting for.
               panel_.check();
             }),
      light_(MakeDrive(), Now, DirectRulesOf(panel.plan, panel.facts.config), LevelIfDark(panel),
             panel.saved.this_boot().switched_off) {
  if (!panel.saved.FirstTimeThisBoot(wiring_.pwm_device)) return;
  if (const auto level = panel.SavedLevel()) light_.SetLevel(*level);
}

std::unique_ptr<DrivePort> DirectAttachment::MakeDrive() {
  auto drive = std::make_unique<BoardDrive>(wiring_, panel_.saved.runtime_dir(), watch_, [this] {
    return ConnectorSendsVideo(panel_.facts.connector);
  });
  drive_ = drive.get();
  return drive;
}

bool DirectAttachment::Fits(const PanelFacts& facts) const {
  return facts.config.drive && facts.config.driven() && Wiring(*facts.config.drive) == wiring_;
}

std::vector<std::string> DirectAttachment::Configure() {
  drive_->Reopen();
  light_.Configure(DirectRulesOf(panel_.plan, panel_.facts.config));
  return {};
}

}  // namespace panelguard
