#include "lib/base/connector_name.h"

#include "lib/base/text.h"

namespace panelguard {

std::optional<std::string> PanelConnectorName(std::string_view typed) {
  const std::string upper = ToUpper(Trim(typed));
  std::string_view name = upper;
  if (name.starts_with("CARD")) name.remove_prefix(name.find('-') + 1);
  for (const std::string type : {"eDP", "LVDS", "DSI", "DPI"}) {
    if (!name.starts_with(ToUpper(type))) continue;
    std::string_view number = name.substr(type.size());
    if (number.starts_with('-') || number.starts_with('_')) number.remove_prefix(1);
    if (number.empty() || number.find_first_not_of("0123456789") != std::string::npos) break;
    return type + '-' + std::string(number);
  }
  return std::nullopt;
}

}  // namespace panelguard
