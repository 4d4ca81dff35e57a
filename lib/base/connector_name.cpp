#include "lib/base/connector_name.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <array>
#include <tuple>

#include "lib/base/text.h"

namespace panelguard {
namespace {

// From drm_connector_enum_list, less Writeback, which has no screen.
constexpr std::array kConnectorTypes = {"eDP",       "LVDS",  "DSI",    "DPI",       "SPI",
                                        "Unknown",   "DP",    "HDMI-A", "HDMI-B",    "VGA",
                                        "DVI-I",     "DVI-D", "DVI-A",  "Composite", "SVIDEO",
                                        "Component", "DIN",   "TV",     "Virtual",   "USB"};

}  // namespace

std::optional<std::string> ConnectorName(std::string_view typed) {
  const std::string upper = ToUpper(Trim(typed));
  std::string_view name = upper;
  if (name.starts_with("CARD")) name.remove_prefix(name.find('-') + 1);
  for (const std::string type : kConnectorTypes) {
    if (!name.starts_with(ToUpper(type))) continue;
    std::string_view number = name.substr(type.size());
    if (number.starts_with('-') || number.starts_with('_')) number.remove_prefix(1);
    if (!number.empty() && number.find_first_not_of("0123456789") == std::string::npos)
      return type + '-' + std::string(number);
  }
  return std::nullopt;
}

bool IsConnectorPattern(std::string_view typed) {
  return typed.find_first_of("*?[") != std::string_view::npos;
}

bool MatchesConnector(const std::string& pattern, const std::string& name) {
  return fnmatch(pattern.c_str(), name.c_str(), FNM_CASEFOLD) == 0;
}

bool MatchesAnyConnector(const std::string& pattern) {
  constexpr int kHighestNumber = 99;
  for (const char* type : kConnectorTypes) {
    for (int number = 1; number <= kHighestNumber; ++number) {
      if (MatchesConnector(pattern, fmt::format("{}-{}", type, number))) return true;
    }
  }
  return false;
}

bool ConnectorBefore(std::string_view one, std::string_view other) {
  return std::tuple(ConnectorType(one), one.size(), one) <
         std::tuple(ConnectorType(other), other.size(), other);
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
