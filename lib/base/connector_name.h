#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace panelguard {

// The kernel's spelling ("eDP-1") of a connector, however it was typed ("edp1", "card0-eDP-1").
std::optional<std::string> ConnectorName(std::string_view typed);

// Whether `typed` has wildcards, as "eDP-*" does.
bool IsConnectorPattern(std::string_view typed);

// In any case of letters.
bool MatchesConnector(const std::string& pattern, const std::string& name);
bool MatchesAnyConnector(const std::string& pattern);

// By type, and then by number.
bool ConnectorBefore(std::string_view one, std::string_view other);

// Says that `typed` is no connector, and what would be.
std::string NotAConnector(std::string_view typed);

// "HDMI-A" for "HDMI-A-1".
std::string_view ConnectorType(std::string_view name);

// Whether nothing but a panel is ever on such a connector.
bool IsBuiltIn(std::string_view name);

}  // namespace panelguard
