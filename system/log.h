#pragma once

#include <fmt/core.h>
#include <syslog.h>

#include <string_view>

// To the journal under systemd, and otherwise to standard error.
namespace panelguard::log {

void Write(int priority, std::string_view message);

template <typename... Args>
void Info(fmt::format_string<Args...> format, Args&&... args) {
  Write(LOG_INFO, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void Warn(fmt::format_string<Args...> format, Args&&... args) {
  Write(LOG_WARNING, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void Error(fmt::format_string<Args...> format, Args&&... args) {
  Write(LOG_ERR, fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace panelguard::log
