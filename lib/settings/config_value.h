#pragma once

#include <optional>
#include <string>

#include "lib/base/toml_table.h"

namespace panelguard {

// A value with the place that set it, for faults that show only against a panel.
template <typename T>
struct Located {
  T value;
  std::string where;  // "file:line"
};

template <typename T>
std::optional<Located<T>> Locate(std::optional<T> value, const TomlTable& table,
                                 std::string_view key, const std::string& file) {
  if (!value) return std::nullopt;
  return Located<T>{*value, file + ':' + std::to_string(table.LineOf(key))};
}

// A later file overrides only the keys that it names.
template <typename T>
void Take(std::optional<T>& value, const std::optional<T>& later) {
  if (later) value = later;
}

}  // namespace panelguard
