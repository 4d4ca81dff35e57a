#include "daemon/backlight/kernel_backlight.h"

#include "lib/plan/gate_plan.h"
#include "lib/plan/rules.h"

namespace panelguard {

KernelBacklight::KernelBacklight(EventLoop& loop, const BacklightDevice& device,
                                 const PanelFacts& facts, const Plan& plan, PanelStorage& saved,
                                 std::function<void()> on_change)
    : loop_(loop),
      device_(device),
      has_connector_(!facts.connector.syspath.empty()),
      on_change_(std::move(on_change)),
      unwatched_(WatchWrites()),
      files_(loop, device.syspath, facts.connector, on_change_),
      light_(files_, Now, KernelRulesOf(plan, facts.config), saved.this_boot().switched_off),
      gate_(loop, saved.runtime_dir(),
            {device.syspath, light_, [this] { return !files_.covered(); }, on_change_}) {
  // Once a boot for each device, since the first to appear is not always the one that stays.
  // A light that is ahead of its GPU gets a second turn, when the panel's own record can be found.
  if (!saved.FirstTimeThisBoot(has_connector_ ? device.name : device.name + " alone")) return;
  if (const auto level = LevelToRestore(saved.state().level, plan, facts.config)) {
    light_.Feed(kernel_event::Restore{*level});
    saved.AssumeLevel({*level, device.max_level});
  }
}

// inotify is the only word that there is of a write to bl_power, or to a LED.
std::string KernelBacklight::WatchWrites() {
  try {
    writes_.emplace(loop_, device_.syspath, [this](std::string_view file) {
      if (file == "bl_power") light_.Feed(kernel_event::BlankWritten{});
      if (file == "brightness") light_.Feed(kernel_event::LevelWritten{});
      on_change_();
    });
    return "";
  } catch (const std::system_error& error) {
    return "other programs' writes to bl_power go unseen, as inotify failed: " +
           error.code().message();
  }
}

bool KernelBacklight::Fits(const PanelFacts& facts) const {
  const auto& chosen = facts.choice.backlight;
  return chosen && !facts.config.driven() && (has_connector_ || facts.connector.syspath.empty()) &&
         chosen->syspath == device_.syspath && chosen->instance == device_.instance &&
         chosen->max_level == device_.max_level;
}

std::vector<std::string> KernelBacklight::Configure(const PanelFacts& facts, const Plan& plan) {
  if (!writes_) unwatched_ = WatchWrites();
  light_.Configure(KernelRulesOf(plan, facts.config));
  gate_.Want(WantsGate(facts) && GateObjection(facts).empty() && !stopping_);
  if (unwatched_.empty()) return {};
  return {facts.connector.name + ": " + unwatched_};
}

// systemd-backlight saves after us, and must find the real level.
void KernelBacklight::Stop() {
  stopping_ = true;
  gate_.Want(false);
}

}  // namespace panelguard
