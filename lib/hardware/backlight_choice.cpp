#include "lib/hardware/backlight_choice.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <functional>

namespace panelguard {
namespace {

// The order of the kernel's sysfs-class-backlight document.
int TypeRank(const BacklightDevice& backlight) {
  return backlight.type == "firmware" ? 2 : backlight.type == "platform" ? 1 : 0;
}

// On a connector of its own, or a monitor's over DDC/CI or USB: never to be guessed at.
bool BelongsElsewhere(const BacklightDevice& backlight) {
  return backlight.parent.find("/drm/card") != std::string::npos ||
         backlight.parent.find("/usb") != std::string::npos || backlight.name.starts_with("ddcci");
}

class Chooser {
 public:
  using Rule = std::function<bool(const ConnectorDevice&, const BacklightDevice&)>;

  Chooser(const Inventory& inventory, const Config& config) {
    for (const ConnectorDevice& connector : inventory.connectors) {
      if (connector.present && !config.For(connector.name).driven()) panels_.push_back(&connector);
    }
    for (const BacklightDevice& backlight : inventory.backlights) {
      if (backlight.max_level > 0) free_.push_back(&backlight);
    }
  }

  // Gives each panel that has no backlight yet the best that `rule` accepts, unless that is a tie.
  void Apply(const char* reason, const Rule& rule) {
    for (const ConnectorDevice* panel : panels_) {
      BacklightChoice& choice = choices_[panel->name];
      if (choice.backlight) continue;
      auto accepted = free_;
      std::erase_if(accepted, [&](const auto* backlight) { return !rule(*panel, *backlight); });
      std::ranges::sort(accepted, std::greater(), [](const auto* b) { return TypeRank(*b); });
      if (accepted.empty()) continue;
      if (accepted.size() > 1 && TypeRank(*accepted[0]) == TypeRank(*accepted[1])) continue;
      choice = {.backlight = *accepted[0], .reason = reason};
      std::erase(free_, accepted[0]);
    }
  }

  bool AloneOnItsGpu(const ConnectorDevice& connector) const {
    return std::ranges::count(panels_, connector.device, &ConnectorDevice::device) == 1;
  }

  bool OnePanel() const { return panels_.size() == 1; }

  std::map<std::string, BacklightChoice> Finish() {
    for (auto& [name, choice] : choices_) {
      for (const BacklightDevice* other : free_) choice.others.push_back(other->name);
      if (choice.backlight) continue;
      choice.reason = free_.empty() ? "this machine shows none for the panel"
                                    : "none is clearly this panel's; set 'backlight' in the config";
    }
    return choices_;
  }

 private:
  std::vector<const ConnectorDevice*> panels_;
  std::vector<const BacklightDevice*> free_;
  std::map<std::string, BacklightChoice> choices_;
};

}  // namespace

std::map<std::string, BacklightChoice> ChooseBacklights(const Inventory& inventory,
                                                        const Config& config) {
  const auto named = [&](const std::string& connector, const BacklightDevice& backlight) {
    const auto pattern = config.For(connector).backlight;
    return pattern && fnmatch(pattern->value.c_str(), backlight.name.c_str(), 0) == 0;
  };
  Chooser chooser(inventory, config);
  chooser.Apply("the config names it",
                [&](const auto& panel, const auto& light) { return named(panel.name, light); });
  chooser.Apply("it belongs to the connector",
                [](const auto& panel, const auto& light) { return light.parent == panel.syspath; });
  chooser.Apply("the device tree ties it to the panel", [](const auto& panel, const auto& light) {
    return light.phandle != 0 && light.phandle == panel.backlight_phandle;
  });
  chooser.Apply("it belongs to the panel's GPU", [&](const auto& panel, const auto& light) {
    return light.parent == panel.device && chooser.AloneOnItsGpu(panel);
  });
  chooser.Apply("it is the best there is for the only panel", [&](const auto&, const auto& light) {
    return chooser.OnePanel() && !BelongsElsewhere(light);
  });

  auto choices = chooser.Finish();
  for (auto& [connector, choice] : choices) {
    const auto pattern = config.For(connector).backlight;
    if (pattern && !(choice.backlight && named(connector, *choice.backlight))) {
      choice.problem = fmt::format("{}: '{}' does not pick out one backlight for {}",
                                   pattern->where, pattern->value, connector);
    }
  }
  return choices;
}

}  // namespace panelguard
