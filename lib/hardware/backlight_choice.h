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
  std::string problem;
};

// A choice for each present connector, by name. No backlight goes to two panels.
std::map<std::string, BacklightChoice> ChooseBacklights(const Inventory& inventory,
                                                        const Config& config);

}  // namespace panelguard
