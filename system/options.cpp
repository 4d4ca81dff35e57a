#include "system/options.h"

#include <CLI/CLI.hpp>

#include "build_config.h"

namespace panelguard {

std::optional<int> ParseOptions(const std::string& program, const char* summary,
                                const std::vector<Option>& options, int argc, char** argv) {
  CLI::App app(summary, program);
  app.set_version_flag("--version", program + " " VERSION);
  for (const auto& [name, value, help] : options) {
    if (bool* const* flag = std::get_if<bool*>(&value)) {
      app.add_flag(name, **flag, help);
      continue;
    }
    Path* directory = std::get<Path*>(value);
    app.add_option_function<std::string>(
           name, [directory](const std::string& text) { *directory = text; }, help)
        ->type_name("DIR")
        ->default_str(directory->string())
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
  try {
    app.parse(argc, argv);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
}

}  // namespace panelguard
