#include "lib/base/connector_name.h"

#include <fmt/core.h>

#include "lib/base/text.h"

namespace panelguard {

std::optional<std::string> ConnectorName(std::string_view typed) {
  const std::string upper = ToUpper(Trim(typed));
  std::string_view name = upper;
  if (name.starts_with("CARD")) name.remove_prefix(name.find('-') + 1);
  // From drm_connector_enum_list, less Writeback, which has no screen.
  for (const std::string type :
       {"eDP",    "LVDS",      "DSI", "DPI",   "SPI",     "Unknown", "DP",
        "HDMI-A", "HDMI-B",    "VGA", "DVI-I", "DVI-D",   "DVI-A",   "Composite",
        "SVIDEO", "Component", "DIN", "TV",    "Virtual", "USB"}) {
    if (!name.starts_with(ToUpper(type))) continue;
    std::string_view number = name.substr(type.size());
    if (number.starts_with('-') || number.starts_with('_')) number.remove_prefix(1);
    if (!number.empty() && number.find_first_not_of("0123456789") == std::string::npos)
      return type + '-' + std::string(number);
  }
  return std::nullopt;
}

// Xorg has names and numbers of its own, so they are not guessed at.
std::string NotAConnector(std::string_view typed) {
  return fmt::format(
      "is not a connector as the kernel names them, such as {}; 'panelguardctl report' lists this "
      "machine's",
      ToUpper(typed).starts_with("HDMI") ? "HDMI-A-1" : "eDP-1");
}

std::string_view ConnectorType(std::string_view name) { return name.substr(0, name.rfind('-')); }

bool IsBuiltIn(std::string_view name) {
  const std::string_view type = ConnectorType(name);
  return type == "eDP" || type == "LVDS" || type == "DSI" || type == "DPI" || type == "SPI";
}

}  // namespace panelguard
