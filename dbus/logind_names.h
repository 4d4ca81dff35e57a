#pragma once

#include <chrono>

namespace panelguard {

inline constexpr const char* kLogindName = "org.freedesktop.login1";
inline constexpr const char* kLogindPath = "/org/freedesktop/login1";
inline constexpr const char* kLogindInterface = "org.freedesktop.login1.Manager";

// Someone who has pressed a key is waiting. With no answer, the lid counts as open.
inline constexpr std::chrono::seconds kLidTimeout{1};

}  // namespace panelguard
