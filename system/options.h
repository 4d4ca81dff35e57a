#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "system/files.h"

namespace panelguard {

struct Option {
  const char* name;
  std::variant<bool*, Path*> value;  // A flag, or a directory that holds its default.
  const char* help;
};

// Reads a service's command line, with --help and --version. Returns an exit status if there is
// nothing more to do.
std::optional<int> ParseOptions(const std::string& program, const char* summary,
                                const std::vector<Option>& options, int argc, char** argv);

}  // namespace panelguard
