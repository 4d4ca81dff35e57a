#include "lib/hardware/backlight_choice.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <functional>

#include "lib/base/connector_name.h"

namespace panelguard {
namespace {

// The order of the kernel's sysfs-class-backlight document, and then LEDs.
int TypeRank(const BacklightDevice* light) {
  if (light->led) return -1;
  return light->type == "firmware" ? 2 : light->type == "platform" ? 1 : 0;
}

// On a connector of its own, a monitor's over DDC/CI or USB, or ASUS's second screen: never to be
// guessed at.
bool BelongsElsewhere(const BacklightDevice& light) {
  return light.parent.find("/drm/card") != std::string::npos ||
         light.parent.find("/usb") != std::string::npos || light.name.starts_with("ddcci") ||
         light.name == "asus_screenpad";
}

// These are renumbered with their card. Any other light with a new number is another device.
bool NamedAfterGpu(const BacklightDevice& light) {
  const std::string family = FamilyOf(light.name);
  return family == "amdgpu_bl" || family == "radeon_bl" || family == "nvidia_" ||
         family == "acpi_video";
}

// A small second screen, or one that only a section makes a panel, takes no light from the main
// one.
bool IsMainScreen(const LightSeeker& panel) {
  return IsBuiltIn(panel.connector.name) && ConnectorType(panel.connector.name) != "SPI" &&
         !panel.strip;
}

// Many a screen on SPI has no light, and the one there is may be the monitor's.
bool MayGuess(const LightSeeker& panel) {
  return ConnectorType(panel.connector.name) != "SPI" || !panel.beside_monitor;
}

std::string AdviceWithNoLight(const ConnectorDevice& connector, const BacklightChoice& choice,
                              const std::string& flag) {
  if (!choice.others.empty()) {
    return fmt::format(
        "{0} seems to be another screen's; if it is not, try 'panelguardctl backlight {0}{1}'",
        choice.others[0], flag);
  }
  if (connector.device_node.empty())
    return "the kernel offers no backlight; on a PC, try booting with acpi_backlight=native, video "
           "or vendor";
  return fmt::format(
      "the kernel offers no backlight; add one to the device tree, or describe the PWM in "
      "[panel.{}.drive]",
      connector.name);
}

class Chooser {
 public:
  using Rule = std::function<bool(const LightSeeker&, const BacklightDevice&)>;

  Chooser(const std::vector<LightSeeker>& panels, const std::vector<BacklightDevice>& lights)
      : panels_(panels), lights_(lights) {
    for (const BacklightDevice& light : lights) {
      if (light.max_level > 0) free_.push_back(&light);
    }
  }

  // Gives each panel that has no light yet the best that `rule` accepts, unless that is a tie.
  void Apply(const char* reason, const Rule& rule) {
    for (const LightSeeker& panel : panels_) {
      BacklightChoice& choice = choices_[panel.connector.name];
      if (choice.backlight) continue;
      auto accepted = free_;
      std::erase_if(accepted, [&](const auto* light) { return !rule(panel, *light); });
      std::ranges::sort(accepted, std::greater(), TypeRank);
      if (accepted.empty()) continue;
      if (accepted.size() > 1 && TypeRank(accepted[0]) == TypeRank(accepted[1])) continue;
      choice = {.backlight = *accepted[0], .reason = reason};
      std::erase(free_, accepted[0]);
    }
  }

  // The same for a rule that nobody asked for. Those take no LED, and pass over a monitor whose
  // section names a light that is not there.
  void Infer(const char* reason, const Rule& rule) {
    Apply(reason, [&](const LightSeeker& panel, const BacklightDevice& light) {
      const bool own_screen =
          IsBuiltIn(panel.connector.name) || !panel.connector.panel_node.empty();
      return !light.led && (own_screen || !panel.config.backlight) && rule(panel, light);
    });
  }

  // Whether no rival for a light passes `test`.
  bool Alone(const LightSeeker& panel, const std::function<bool(const LightSeeker&)>& test) const {
    return std::ranges::none_of(panels_, [&](const LightSeeker& other) {
      return &other != &panel && (IsMainScreen(other) || !IsMainScreen(panel)) && test(other);
    });
  }

  // amdgpu numbers a GPU's lights in the order of its panels.
  bool InSamePlace(const LightSeeker& panel, const BacklightDevice& light) const {
    std::vector<std::string> connectors;
    std::vector<std::string> names;
    for (const LightSeeker& other : panels_) {
      if (other.connector.device == light.parent && IsMainScreen(other))
        connectors.push_back(other.connector.name);
    }
    for (const BacklightDevice& other : lights_) {
      if (other.parent == light.parent && other.name.starts_with("amdgpu_bl"))
        names.push_back(other.name);
    }
    std::ranges::sort(connectors, ConnectorBefore);
    std::ranges::sort(names);
    const auto place = std::ranges::find(names, light.name);
    return names.size() == connectors.size() && place != names.end() &&
           connectors[static_cast<size_t>(place - names.begin())] == panel.connector.name;
  }

  // The firmware's light, or another GPU's, is a second way to a screen that has its light.
  bool LastPair(const LightSeeker& panel, const BacklightDevice& light) const {
    const auto unclaimed = [&](const BacklightDevice* other) {
      const bool other_gpu = NamedAfterGpu(*other) && other->parent != panel.connector.device;
      return TypeRank(other) == 0 && !other_gpu && !BelongsElsewhere(*other);
    };
    const auto unlit = [](const auto& choice) { return !choice.second.backlight; };
    return MayGuess(panel) &&
           (IsBuiltIn(panel.connector.name) || !panel.connector.panel_node.empty()) &&
           unclaimed(&light) && std::ranges::count_if(free_, unclaimed) == 1 &&
           std::ranges::count_if(choices_, unlit) == 1;
  }

  std::map<std::string, BacklightChoice> Finish() {
    auto likely = LikelyLights(lights_);
    std::erase_if(likely, [&](const auto* light) { return std::ranges::count(free_, light) == 0; });
    for (const LightSeeker& panel : panels_) {
      BacklightChoice& choice = choices_[panel.connector.name];
      for (const BacklightDevice* other : free_) {
        if (other->MayLightAScreen()) choice.others.push_back(other->name);
      }
      Explain(panel, likely.empty() ? nullptr : likely[0], choice);
      // Two panels with no light are each offered another.
      if (!choice.backlight && !likely.empty()) std::ranges::rotate(likely, likely.begin() + 1);
    }
    return choices_;
  }

 private:
  void Explain(const LightSeeker& panel, const BacklightDevice* spare,
               BacklightChoice& choice) const {
    const std::string& name = panel.connector.name;
    const std::string flag = panels_.size() > 1 ? " --panel " + name : "";
    const bool owners = choice.backlight && !panel.owners_choice.empty() &&
                        FamilyOf(choice.backlight->name) == FamilyOf(panel.owners_choice);
    const bool configured = choice.backlight && panel.ConfigNames(*choice.backlight);
    if (!owners && !panel.owners_choice.empty()) {
      choice.problem = fmt::format(
          "{}: the backlight that you chose, {}, is not to be had; 'panelguardctl backlight "
          "auto{}' forgets it",
          name, panel.owners_choice, flag);
    } else if (const auto& pattern = panel.config.backlight; pattern && !owners && !configured) {
      choice.problem = fmt::format(
          "{}: '{}' does not pick out one backlight for {}; 'panelguardctl backlight' lists them",
          pattern->where, pattern->value, name);
    }
    if (!choice.backlight) {
      choice.reason = choice.others.empty()
                          ? "this machine shows none for the panel"
                          : "none is clearly this panel's; set 'backlight' in the config";
    }
    choice.named = owners || configured;
    if (owners && !configured && panel.config.backlight) {
      choice.advice = fmt::format(
          "your choice of light overrides {}; 'panelguardctl backlight auto{}' forgets it",
          panel.config.backlight->where, flag);
    } else if (spare != nullptr && !choice.named) {
      choice.advice = fmt::format(
          "{}try 'panelguardctl backlight {}{}', or put {} under [panel.{}] in the config",
          choice.backlight ? "if the brightness does not change, " : "", spare->name, flag,
          BacklightSetting(*spare), name);
    } else if (!choice.backlight && !IsBuiltIn(name) && panel.config.backlight) {
      choice.advice = "a monitor's light comes and goes with the monitor; see that it is on";
    } else if (!choice.backlight) {
      choice.advice = AdviceWithNoLight(panel.connector, choice, flag);
    }
  }

  const std::vector<LightSeeker>& panels_;
  const std::vector<BacklightDevice>& lights_;
  std::vector<const BacklightDevice*> free_;
  std::map<std::string, BacklightChoice> choices_;
};

}  // namespace

bool LightSeeker::ConfigNames(const BacklightDevice& light) const {
  const auto& pattern = config.backlight;
  return pattern &&
         (pattern->value == light.name ||
          (light.MayLightAScreen() && fnmatch(pattern->value.c_str(), light.name.c_str(), 0) == 0));
}

std::map<std::string, BacklightChoice> ChooseBacklights(
    const std::vector<LightSeeker>& panels, const std::vector<BacklightDevice>& lights) {
  Chooser chooser(panels, lights);
  constexpr const char* kChosen = "you chose it";
  chooser.Apply(kChosen, [](const auto& panel, const auto& light) {
    return light.name == panel.owners_choice;
  });
  chooser.Apply(kChosen, [](const auto& panel, const auto& light) {
    return NamedAfterGpu(light) && FamilyOf(light.name) == FamilyOf(panel.owners_choice);
  });
  chooser.Apply("the config names it", &LightSeeker::ConfigNames);
  chooser.Infer("it belongs to the connector", [](const auto& panel, const auto& light) {
    return !light.parent.empty() && light.parent == panel.connector.syspath;
  });
  chooser.Infer("the device tree ties it to the panel", [](const auto& panel, const auto& light) {
    return light.phandle != 0 && light.phandle == panel.connector.backlight_phandle;
  });
  chooser.Infer("it gives the connector as its display_name",
                [](const auto& panel, const auto& light) {
                  return light.display_name == panel.connector.name;
                });
  chooser.Infer("it is part of the panel's own device", [](const auto& panel, const auto& light) {
    return (!light.parent.empty() && light.parent == panel.connector.panel_device) ||
           (!light.node.empty() && light.node == panel.connector.panel_node);
  });
  chooser.Infer("it belongs to the panel's GPU", [&](const auto& panel, const auto& light) {
    const std::string& gpu = panel.connector.device;
    // A DSI or AUX panel with no node of its own still sits below its host.
    const bool on_panel = light.parent.starts_with(gpu + '/') &&
                          (light.parent_bus == "mipi-dsi" || light.parent_bus == "dp-aux");
    return !gpu.empty() &&
           (light.parent == gpu || on_panel) && (chooser.Alone(panel, [&](const auto& other) {
             return other.connector.device == gpu;
           }) || chooser.InSamePlace(panel, light));
  });
  chooser.Infer(
      "it is the best there is for the only panel", [&](const auto& panel, const auto& light) {
        return MayGuess(panel) && chooser.Alone(panel, [](const auto&) { return true; }) &&
               !BelongsElsewhere(light);
      });
  chooser.Infer("it is the only light left, for the only panel left",
                std::bind_front(&Chooser::LastPair, &chooser));
  return chooser.Finish();
}

bool KeepsOwnLevel(const BacklightChoice& before, const BacklightChoice& after) {
  if (!after.backlight || std::ranges::count(before.others, after.backlight->name) == 0)
    return false;
  return after.named || (before.named && before.backlight &&
                         std::ranges::count(after.others, before.backlight->name) > 0);
}

std::vector<const BacklightDevice*> LikelyLights(const std::vector<BacklightDevice>& lights) {
  std::vector<const BacklightDevice*> likely;
  for (const BacklightDevice& light : lights) {
    if (light.MayLightAScreen() && !BelongsElsewhere(light)) likely.push_back(&light);
  }
  std::ranges::sort(likely, {},
                    [](const auto* light) { return std::pair(-TypeRank(light), light->name); });
  return likely;
}

std::string BacklightSetting(const BacklightDevice& light) {
  std::string quoted;
  for (const char c : light.name)
    quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return fmt::format("backlight = \"{}\"", quoted);
}

}  // namespace panelguard
