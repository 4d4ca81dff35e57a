#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace panelguard {

// The kernel's spelling ("eDP-1") of a built-in panel's connector, however it was typed ("edp1",
// "card0-eDP-1"). Empty for anything else, external connectors included.
std::optional<std::string> PanelConnectorName(std::string_view typed);

}  // namespace panelguard
