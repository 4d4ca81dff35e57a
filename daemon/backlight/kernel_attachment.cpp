#include "daemon/backlight/kernel_attachment.h"

#include "daemon/backlight/sysfs_backlight.h"
#include "lib/plan/rules.h"

namespace panelguard {

KernelAttachment::KernelAttachment(const PanelContext& panel, const BacklightDevice& device)
    : panel_(panel),
      device_(device),
      writes_(panel.loop,
              [this](bool to_bl_power) {
                to_bl_power ? light_.OnBlankWrite() : light_.OnLevelWrite();
                panel_.check();
              }),
      unwatched_(writes_.Watch(device.syspath)),
      light_(std::make_unique<SysfsBacklight>(panel.loop, device.syspath, panel.facts.connector,
                                              panel.check),
             Now, KernelRulesOf(panel.plan, panel.facts.config),
             panel.saved.this_boot().switched_off) {
  // Once a boot for each device, since the first to appear is not always the one that stays.
  if (panel.saved.FirstTimeThisBoot(device.name)) Restore();
}

void KernelAttachment::Restore() {
  const auto level = panel_.SavedLevel();
  if (!level) return;
  const uint32_t found = light_.state().level;
  restore_.emplace(*level, found, device_.max_level, Now());
  if (found != *level) light_.SetLevel(*level);
  panel_.saved.AssumeLevel({*level, device_.max_level});
}

bool KernelAttachment::Fits(const PanelFacts& facts) const {
  const auto& chosen = facts.choice.backlight;
  return chosen && !facts.config.driven() && chosen->syspath == device_.syspath &&
         chosen->instance == device_.instance && chosen->max_level == device_.max_level;
}

std::vector<std::string> KernelAttachment::Configure() {
  if (!unwatched_.empty()) unwatched_ = writes_.Watch(device_.syspath);
  light_.Configure(KernelRulesOf(panel_.plan, panel_.facts.config));
  if (unwatched_.empty()) return {};
  return {panel_.facts.connector.name + ": " + unwatched_};
}

void KernelAttachment::Review() {
  if (!restore_) return;
  if (const auto level = restore_->Undo(light_.state().level, light_.set_by_another(), Now()))
    light_.SetLevel(panel_.plan.scale.range().Clamp(*level));
}

}  // namespace panelguard
