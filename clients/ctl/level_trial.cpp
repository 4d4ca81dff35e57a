#include "clients/ctl/level_trial.h"

#include <thread>

#include "dbus/auto_names.h"
#include "lib/base/error.h"
#include "lib/plan/floor_duty.h"
#include "system/loop/event_loop.h"

namespace panelguard::ctl {

LevelTrial::LevelTrial(Client& client, std::string path)
    : client_(client),
      path_(std::move(path)),
      proxy_(bus::Proxy(client.connection(), kBusName, path_)) {
  const Json panel = client_.Properties(path_);
  const uint32_t level = panel.value("brightness", 0U);
  // The daemon takes level 0 for an off, and leaves it alone.
  if (level == 0) throw IoError("the level is 0; first raise it with 'panelguardctl set 50%'");
  range_ = {1, panel.value("max_brightness", 1U)};
  Show(level);
}

LevelTrial::~LevelTrial() {
  try {
    proxy_->callMethod("Release").onInterface(kTemporaryInterface).storeResultsTo();
  } catch (const sdbus::Error& error) {
    Complain(Explain(error));
  }
}

void LevelTrial::Show(uint32_t level) {
  const std::map<std::string, sdbus::Variant> request = {{"trial_level", sdbus::Variant{level}}};
  proxy_->callMethod("Request")
      .onInterface(kTemporaryInterface)
      .withTimeout(Client::kCallTimeout)
      .withArguments(request)
      .storeResultsTo();
  shown_at_ = Now();
  const Json panel = client_.Properties(path_);
  if (const uint32_t lowest = panel.value("min_brightness", 0U); lowest > level)
    range_.min = std::min(lowest, range_.max);
  level_ = range_.Clamp(level);
  read_back_ = panel.value("brightness", 0U);
}

double LevelTrial::DutyPercent() {
  const Json panel = client_.Properties(path_);
  if (panel.value("brightness", 0U) != read_back_ || !panel.value("powered", false)) {
    throw IoError(
        "something else changed the light, so nothing was stored; switch off any automatic "
        "brightness, leave the brightness keys alone, and try again");
  }
  return panel.value("duty", 0.0);
}

double LevelTrial::SettledDutyPercent() {
  std::this_thread::sleep_until(shown_at_ + kDutySettles);
  return DutyPercent();
}

// The daemon stores the duty with the floor if the light is resting there.
void LevelTrial::StoreAsFloor() {
  SettledDutyPercent();
  client_.Call(path_, "SetLimits", std::to_string(level_), std::string());
}

}  // namespace panelguard::ctl
