#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lib/hardware/devices.h"
#include "lib/settings/config.h"

namespace panelguard {

struct BacklightChoice {
  std::optional<BacklightDevice> backlight;
  std::string reason;  // For the choice, or for making none.
  std::vector<std::string> others;
  bool named = false;  // By the owner or the config.
  std::string problem;
  std::string advice;  // What to try if the choice is wrong, or there is none.
};

// A screen that wants a light.
struct LightSeeker {
  ConnectorDevice connector;
  PanelConfig config;
  std::string owners_choice;
  bool beside_monitor = false;

  bool ConfigNames(const BacklightDevice& light) const;
};

// A choice for each, by connector. No light goes to two panels.
std::map<std::string, BacklightChoice> ChooseBacklights(const std::vector<LightSeeker>& panels,
                                                        const std::vector<BacklightDevice>& lights);

// The lights that could be a built-in screen's, the likeliest first.
std::vector<const BacklightDevice*> LikelyLights(const std::vector<BacklightDevice>& lights);

// The line of a config that names this light.
std::string BacklightSetting(const BacklightDevice& light);

}  // namespace panelguard
