#include "lib/hardware/no_panel_advice.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lib/base/connector_name.h"
#include "lib/base/text.h"
#include "lib/hardware/backlight_choice.h"

namespace panelguard {
namespace {

std::string Listed(const char* title, const std::vector<std::string>& items) {
  return items.empty() ? fmt::format("{}: none", title)
                       : fmt::format("{}: {}", title, fmt::join(items, ", "));
}

// Its driver then shows the kernel no connectors.
bool NvidiaLacksModeset(const Inventory& inventory) {
  if (!inventory.nvidia_modeset.empty()) return inventory.nvidia_modeset == "N";
  const auto nvidias = [](const BacklightDevice& light) {
    return FamilyOf(light.name) == "nvidia_";
  };
  return (inventory.nvidia_loaded || std::ranges::any_of(inventory.backlights, nvidias)) &&
         std::ranges::count(inventory.connectors, "nvidia", &ConnectorDevice::driver) == 0;
}

std::string LikelyCause(const Inventory& inventory) {
  if (NvidiaLacksModeset(inventory)) {
    return "NVIDIA's driver is loaded, but shows its screens only with nvidia-drm.modeset=1. Add "
           "that to the kernel's command line, and reboot.";
  }
  for (const ConnectorDevice& connector : inventory.connectors) {
    if (!connector.IsFirmwareFramebuffer()) continue;
    return fmt::format(
        "{} is only the firmware's framebuffer (simpledrm), so the GPU's driver probably did not "
        "load. Look for nomodeset or modeset=0 in /proc/cmdline, and for missing firmware in "
        "'journalctl -k'.",
        connector.name);
  }
  for (const ConnectorDevice& connector : inventory.connectors) {
    if (IsBuiltIn(connector.name))
      return fmt::format(
          "{} shows no panel: it may be switched to another GPU, or its cable be loose.",
          connector.name);
  }
  return inventory.connectors.empty()
             ? "The kernel has no DRM driver for this display, or it did not load."
             : "A monitor is left alone unless the config names it.";
}

// The kernel names the connector of a machine that has one; any name will do for the others.
std::string LikelyScreen(const Inventory& inventory) {
  for (const auto sign : {&ConnectorDevice::detected, &ConnectorDevice::present}) {
    const auto found = std::ranges::find_if(inventory.connectors, sign);
    if (found != inventory.connectors.end()) return found->name;
  }
  return inventory.connectors.empty() ? "LVDS-1" : "";
}

}  // namespace

std::vector<std::string> NoPanelAdvice(const Inventory& inventory) {
  std::vector<std::string> connectors;
  std::vector<std::string> lights;
  connectors.reserve(inventory.connectors.size());
  for (const ConnectorDevice& connector : inventory.connectors)
    connectors.push_back(connector.name + (connector.detected ? " (connected)" : ""));
  for (const BacklightDevice& light : inventory.backlights) {
    if (light.MayLightAScreen())
      lights.push_back(
          fmt::format("{} ({}0 to {})", light.name, light.led ? "an LED, " : "", light.max_level));
  }
  std::vector<std::string> lines = {Listed("Connectors", connectors), Listed("Lights", lights),
                                    LikelyCause(inventory)};

  const std::string screen = LikelyScreen(inventory);
  auto likely = LikelyLights(inventory.backlights);
  for (const BacklightDevice& light : inventory.backlights) {
    if (light.MayLightAScreen()) likely.push_back(&light);  // Such as a monitor's own.
  }
  if (!screen.empty() && !likely.empty()) {
    lines.push_back(
        fmt::format("If {} lights the screen, add this to /etc/panelguard/panelguard.toml and run "
                    "'panelguardctl reload':",
                    likely[0]->name));
    lines.push_back(fmt::format("  [panel.{}]", screen));
    lines.push_back("  " + BacklightSetting(*likely[0]));
  } else if (!screen.empty()) {
    lines.push_back(
        fmt::format("With no light to set, a board's PWM can be described in [panel.{}.drive]; see "
                    "panelguard.toml(5).",
                    screen));
  }
  for (std::string& line : lines) line = CleanText(line);
  return lines;
}

}  // namespace panelguard
