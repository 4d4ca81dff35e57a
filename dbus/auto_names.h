#pragma once

namespace panelguard {

inline constexpr const char* kTemporaryInterface = "org.panelguard1.Temporary";

// panelguard-auto's name on the bus is that of its interface too.
inline constexpr const char* kAutoName = "org.panelguard1.Auto";
inline constexpr const char* kAutoPath = "/org/panelguard1/Auto";

}  // namespace panelguard
