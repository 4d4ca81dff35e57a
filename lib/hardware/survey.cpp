#include "lib/hardware/survey.h"

#include <fmt/format.h>

#include <algorithm>

#include "lib/base/connector_name.h"
#include "lib/base/text.h"
#include "lib/hardware/no_panel_advice.h"
#include "lib/hardware/screens.h"

namespace panelguard {
namespace {

bool CarriesPanel(const ConnectorDevice& connector) {
  return IsBuiltIn(connector.name) ||
         (ConnectorType(connector.name) == "Unknown" && !connector.compatible.empty());
}

class Surveyor {
 public:
  Surveyor(const Inventory& inventory, const Config& config, const OwnersChoice& owners_choice)
      : inventory_(inventory), config_(config), owners_choice_(owners_choice) {}

  Survey Run() {
    std::vector<LightSeeker> seekers;
    for (const ConnectorDevice& connector : inventory_.connectors) {
      const PanelConfig section = config_.For(connector.name);
      if (&connector != Connector(connector.name)) continue;
      if (section.driven()) survey_.panels[connector.name].connector = connector;
      const bool panel = CarriesPanel(connector) || section.backlight || section.model;
      if (!section.driven() && connector.present && panel && &connector != DrivenUnknown())
        seekers.push_back(Seeker(connector));
    }
    Light(seekers, inventory_.backlights);
    const bool any_on_drm = !survey_.panels.empty();
    for (const auto& entry : config_.panels) CheckSection(entry.first, any_on_drm);
    for (const auto& [pattern, section] : config_.patterns)
      CheckPattern(pattern, section, any_on_drm);
    for (auto& [name, panel] : survey_.panels)
      std::erase_if(panel.choice.others, [&](const auto& other) { return Taken(other); });
    if (survey_.panels.empty()) survey_.advice = NoPanelAdvice(inventory_);
    return std::move(survey_);
  }

 private:
  // Two cards can have a connector of one name. The one in use counts.
  const ConnectorDevice* Connector(const std::string& name) const {
    const ConnectorDevice* found = nullptr;
    for (const ConnectorDevice& connector : inventory_.connectors) {
      if (connector.name == name && (found == nullptr || (connector.present && !found->present)))
        found = &connector;
    }
    return found;
  }

  // A panel with no section of its own, which a section that names no connector was meant for.
  const ConnectorDevice* Unnamed() const {
    const auto found =
        std::ranges::find_if(inventory_.connectors, [&](const ConnectorDevice& connector) {
          return connector.present && CarriesPanel(connector) &&
                 !config_.panels.contains(connector.name);
        });
    return found != inventory_.connectors.end() ? &*found : nullptr;
  }

  // A driver that gives its connector no type leaves the owner to call it what it is.
  const ConnectorDevice* DrivenUnknown() const {
    const ConnectorDevice* meant = Unnamed();
    const auto unseen_drive = [&](const auto& section) {
      return section.second.driven() && Connector(section.first) == nullptr;
    };
    return meant != nullptr && !IsBuiltIn(meant->name) &&
                   std::ranges::any_of(config_.panels, unseen_drive)
               ? meant
               : nullptr;
  }

  LightSeeker Seeker(const ConnectorDevice& connector) const {
    const bool monitor = std::ranges::any_of(
        inventory_.connectors,
        [](const ConnectorDevice& other) { return other.detected && !CarriesPanel(other); });
    return {connector, config_.For(connector.name), owners_choice_ ? owners_choice_(connector) : "",
            monitor, IsStrip(connector, inventory_.connectors)};
  }

  void Light(const std::vector<LightSeeker>& seekers, const std::vector<BacklightDevice>& lights) {
    auto choices = ChooseBacklights(seekers, lights);
    for (const LightSeeker& seeker : seekers)
      survey_.panels[seeker.connector.name] = {seeker.connector,
                                               std::move(choices[seeker.connector.name])};
  }

  bool Taken(const std::string& light) const {
    return std::ranges::any_of(survey_.panels, [&](const auto& entry) {
      return entry.second.choice.backlight && entry.second.choice.backlight->name == light;
    });
  }

  // A screen that DRM does not show: it has no power yet, or the kernel has only a framebuffer.
  void AddUnseen(const std::string& name, const PanelConfig& section, bool any_on_drm) {
    const ConnectorDevice* known = Connector(name);
    if (section.driven()) {
      ConnectorDevice& connector = survey_.panels[name].connector;
      connector.name = name;
      // The supply must not be cut under that connector's video.
      if (const ConnectorDevice* meant = Unnamed()) {
        connector.syspath = meant->syspath;
        connector.driver = meant->driver;
      }
      return;
    }
    // A screen on HDMI may drop its hotplug line in the dark. A built-in one is on the other GPU.
    if (!section.backlight || (known != nullptr && IsBuiltIn(name))) return;
    std::vector<BacklightDevice> lights = inventory_.backlights;
    std::erase_if(lights, [&](const BacklightDevice& light) {
      // Beside a panel, a GPU's or the firmware's light is only a second way to that panel.
      const bool second_way =
          light.type == "firmware" || light.type == "platform" ||
          std::ranges::count(inventory_.connectors, light.parent, &ConnectorDevice::device) > 0;
      return Taken(light.name) || (any_on_drm && second_way);
    });
    const LightSeeker seeker = Seeker(known != nullptr ? *known : ConnectorDevice{.name = name});
    std::erase_if(lights, [&](const auto& light) {
      return !seeker.ConfigNames(light) && light.name != seeker.owners_choice;
    });
    if (BacklightChoice choice = ChooseBacklights({seeker}, lights)[name]; choice.backlight)
      survey_.panels[name] = {seeker.connector, std::move(choice)};
  }

  void CheckSection(const std::string& name, bool any_on_drm) {
    const PanelConfig section = config_.For(name);
    if (!survey_.panels.contains(name)) AddUnseen(name, section, any_on_drm);
    if (!survey_.panels.contains(name) && IsAway(name)) {
      survey_.notes.push_back(fmt::format("{} is not connected; its section waits for it", name));
    } else if (const std::string cause = WhyIdle(name, section); !cause.empty()) {
      survey_.problems.push_back(section.where + ": " + cause);
    }
  }

  // A pattern is meant for whatever is there, so matching nothing is no fault.
  void CheckPattern(const std::string& pattern, const PanelConfig& section, bool any_on_drm) {
    std::vector<const ConnectorDevice*> matching;
    for (const ConnectorDevice& connector : inventory_.connectors) {
      if (MatchesConnector(pattern, connector.name)) matching.push_back(&connector);
    }
    if (matching.size() == 1 && !survey_.panels.contains(matching[0]->name))
      AddUnseen(matching[0]->name, config_.For(matching[0]->name), any_on_drm);
    const auto matches = [&](const auto& panel) { return MatchesConnector(pattern, panel.first); };
    if (std::ranges::any_of(survey_.panels, matches)) return;
    if (const auto shown = std::ranges::find_if(matching, &ConnectorDevice::present);
        shown != matching.end()) {
      survey_.problems.push_back(
          fmt::format("{}: [panel.\"{}\"] does nothing, because {} is not a built-in panel; name "
                      "its light with "
                      "backlight = \"NAME\", from those that 'panelguardctl backlight' lists",
                      section.where, pattern, (*shown)->name));
    } else {
      survey_.notes.push_back(
          fmt::format("{} is not connected; its section waits for it", CleanText(pattern)));
    }
  }

  // A monitor comes and goes, and a dock takes its connectors with it. A panel that two GPUs share
  // may have a section under each of its numbers.
  bool IsAway(const std::string& name) const {
    const ConnectorDevice* connector = Connector(name);
    if (connector != nullptr && connector->present) return false;
    if (!IsBuiltIn(name)) return ConnectorType(name) != "Unknown" && !inventory_.connectors.empty();
    return std::ranges::any_of(survey_.panels, [&](const auto& panel) {
      return ConnectorType(panel.first) == ConnectorType(name) &&
             !config_.For(panel.first).where.empty();
    });
  }

  // The kernel numbers connectors across GPUs, in the order in which their drivers load.
  std::string Renumbered(const std::string& name, const PanelConfig& section) const {
    const ConnectorDevice* meant = Unnamed();
    if (meant == nullptr || section.driven() || ConnectorType(meant->name) != ConnectorType(name))
      return "";
    return fmt::format("; the number can change between boots, so write [panel.\"{}-*\"]",
                       ConnectorType(name));
  }

  std::string WhyIdle(const std::string& name, const PanelConfig& section) const {
    const ConnectorDevice* connector = Connector(name);
    const auto panel = survey_.panels.find(name);
    const bool lit = panel != survey_.panels.end() && panel->second.choice.backlight;
    if (section.driven() && DrivenUnknown() != nullptr) return "";
    if (const ConnectorDevice* meant = Unnamed(); connector == nullptr && meant != nullptr && !lit)
      return fmt::format("the config has [panel.{}], but this machine's panel is on {}{}", name,
                         meant->name, Renumbered(name, section));
    if (lit || section.driven()) return "";
    const std::string idle = fmt::format("[panel.{}] does nothing, because ", name);
    if (panel != survey_.panels.end()) {
      // A model still serves the audit, and a light that is not found has a problem of its own.
      const bool of_use =
          section.model || section.temperature_sensor || !panel->second.choice.problem.empty();
      return of_use
                 ? ""
                 : idle + "that panel has no backlight; 'panelguardctl backlight' lists the lights";
    }
    if (connector != nullptr && !connector->present)
      return idle + "nothing is connected there; 'panelguardctl report' lists the connectors" +
             Renumbered(name, section);
    if (section.backlight)
      return fmt::format(
          "{}'{}' does not pick out one free light; 'panelguardctl backlight' lists them", idle,
          section.backlight->value);
    return fmt::format(
        "{}{}; name its light with backlight = \"NAME\", from those that 'panelguardctl backlight' "
        "lists",
        idle,
        connector != nullptr ? "that is not a built-in panel"
                             : "this machine has no such connector");
  }

  const Inventory& inventory_;
  const Config& config_;
  const OwnersChoice& owners_choice_;
  Survey survey_;
};

}  // namespace

Survey SurveyMachine(const Inventory& inventory, const Config& config,
                     const OwnersChoice& owners_choice) {
  return Surveyor(inventory, config, owners_choice).Run();
}

}  // namespace panelguard
