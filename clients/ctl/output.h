#pragma once

#include <fmt/core.h>

#include <cstdio>
#include <nlohmann/json.hpp>
#include <string>

#include "lib/base/text.h"

namespace panelguard::ctl {

using Json = nlohmann::ordered_json;

inline constexpr int kFine = 0;
inline constexpr int kFailed = 1;
inline constexpr int kWrongUsage = 2;

// On one line. A file's name need not be UTF-8.
inline void PrintJson(const Json& value) {
  fmt::print("{}\n", value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

inline void Complain(std::string_view message) {
  fmt::print(stderr, "panelguardctl: {}\n", CleanText(message));
}

// `command` is the one that says more.
inline std::string NoPanel(const std::string& panel, const char* command) {
  return fmt::format("{}; 'panelguardctl {}' says what this machine has",
                     panel.empty() ? "no built-in panel is connected" : "no panel on " + panel,
                     command);
}

inline std::string Text(const Json& object, const char* key) { return object.value(key, ""); }

}  // namespace panelguard::ctl
