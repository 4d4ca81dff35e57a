#pragma once

namespace panelguard {

inline constexpr const char* kBusName = "org.panelguard1";
inline constexpr const char* kManagerPath = "/org/panelguard1";
inline constexpr const char* kManagerInterface = "org.panelguard1.Manager";
inline constexpr const char* kPanelInterface = "org.panelguard1.Panel";
inline constexpr const char* kObjectManagerInterface = "org.freedesktop.DBus.ObjectManager";
inline constexpr const char* kPropertiesInterface = "org.freedesktop.DBus.Properties";

// The bus's own name and interface.
inline constexpr const char* kBusDriver = "org.freedesktop.DBus";
inline constexpr const char* kBusDriverPath = "/org/freedesktop/DBus";

}  // namespace panelguard
