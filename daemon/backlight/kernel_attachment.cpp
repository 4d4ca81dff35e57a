#include "daemon/backlight/kernel_attachment.h"

#include "lib/plan/gate_plan.h"
#include "lib/plan/rules.h"

namespace panelguard {

KernelAttachment::KernelAttachment(const PanelContext& panel, const BacklightDevice& device)
    : panel_(panel),
      device_(device),
      has_connector_(!panel.facts.connector.syspath.empty()),
      writes_(panel.loop,
              [this](bool to_bl_power) {
                to_bl_power ? light_.OnBlankWrite() : light_.OnLevelWrite();
                panel_.check();
              }),
      unwatched_(writes_.Watch(device.syspath)),
      light_(OpenFiles(), Now, KernelRulesOf(panel.plan, panel.facts.config),
             panel.saved.this_boot().switched_off) {
  // Once a boot for each device, since the first to appear is not always the one that stays.
  // A light that is ahead of its GPU gets a second turn, when the panel's own record can be found.
  if (panel.saved.FirstTimeThisBoot(has_connector_ ? device.name : device.name + " alone"))
    Restore();
}

std::unique_ptr<BacklightPort> KernelAttachment::OpenFiles() {
  auto files = std::make_unique<SysfsBacklight>(panel_.loop, device_.syspath,
                                                panel_.facts.connector, panel_.check);
  files_ = files.get();
  return files;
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
  return chosen && !facts.config.driven() && (has_connector_ || facts.connector.syspath.empty()) &&
         chosen->syspath == device_.syspath && chosen->instance == device_.instance &&
         chosen->max_level == device_.max_level;
}

std::vector<std::string> KernelAttachment::Configure() {
  if (!unwatched_.empty()) unwatched_ = writes_.Watch(device_.syspath);
  light_.Configure(KernelRulesOf(panel_.plan, panel_.facts.config));
  ConfigureGate();
  if (unwatched_.empty()) return {};
  return {panel_.facts.connector.name + ": " + unwatched_};
}

void KernelAttachment::ConfigureGate() {
  // systemd-backlight restores a real level, and should do so onto plain sysfs. The gate's unit is
  // ordered after it, once systemd has heard of the device too.
  constexpr Millis kHeadStart{250};
  if (!WantsGate(panel_.facts) || !GateObjection(panel_.facts).empty()) {
    gate_.reset();
  } else if (gate_) {
    gate_->Hurry();
  } else {
    gate_.emplace(panel_.loop, panel_.saved.runtime_dir() / gate::kSocketName,
                  GateLink::Backlight{device_.syspath, light_,
                                      [this] { return !files_->covered(); }, panel_.check},
                  attached_at_ + kHeadStart);
  }
}

void KernelAttachment::Review() {
  if (!restore_) return;
  if (const auto level = restore_->Undo(light_.state().level, light_.set_by_another(), Now()))
    light_.SetLevel(panel_.plan.scale.range().Clamp(*level));
}

}  // namespace panelguard
