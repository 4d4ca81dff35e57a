#include "clients/ctl/command_line.h"

#include <CLI/CLI.hpp>

#include "build_config.h"
#include "clients/ctl/output.h"
#include "lib/base/connector_name.h"
#include "lib/base/error.h"

namespace panelguard::ctl {

Argument Argument::Required() const { return Argument(option_->required()); }
Argument Argument::Positive() const { return Argument(option_->check(CLI::Range(1, INT32_MAX))); }
Argument Argument::ShownAs(const char* placeholder) const {
  return Argument(option_->type_name(placeholder));
}
Argument Argument::Excludes(Argument other) const {
  return Argument(option_->excludes(other.option_));
}
Argument Argument::Needs(Argument other) const { return Argument(option_->needs(other.option_)); }

Argument Arguments::Add(const char* name, bool& flag, const char* help) {
  return Argument(app_.add_flag(name, flag, help));
}

Argument Arguments::Add(const char* name, uint32_t& number, const char* help) {
  return Argument(app_.add_option(name, number, help));
}

Argument Arguments::Add(const char* name, std::string& text, const char* help) {
  return Argument(app_.add_option(name, text, help));
}

Argument Arguments::Add(const char* name, std::vector<std::string>& texts, const char* help) {
  return Argument(app_.add_option(name, texts, help));
}

void Arguments::AddProgram() {
  app_.positionals_at_end()->fallthrough(false);
  app_.add_option("command", "A program and its arguments")
      ->required()
      ->expected(1, -1)
      ->allow_extra_args();
}

int RunCommandLine(const std::vector<NamedCommand>& commands, int argc, char** argv) {
  CLI::App app("Controls and inspects display panels through panelguardd.", "panelguardctl");
  app.set_version_flag("--version", "panelguardctl " VERSION);
  app.require_subcommand(0, 1)->fallthrough();
  Options options;
  std::string panel;
  std::string database;
  std::string config_dir = CONFIG_DIR;
  Arguments common(app);
  common.Add("--json", options.json, "Print JSON");
  common.Add("-p,--panel", panel, "Only this panel").ShownAs("CONNECTOR");
  common.Add("--database", database, "The shipped panel files, where no daemon is asked")
      .ShownAs("DIR");
  common.Add("--config-dir", config_dir, "The config, where no daemon is asked").ShownAs("DIR");

  Command* chosen = commands.front().command.get();
  for (const NamedCommand& named : commands) {
    CLI::App* subcommand = app.add_subcommand(named.name, named.summary);
    subcommand->callback([&] { chosen = named.command.get(); });
    Arguments own(*subcommand);
    named.command->Declare(own);
  }
  try {
    app.parse(argc, argv);
    options.panel = ConnectorName(panel).value_or("");
    if (!panel.empty() && options.panel.empty())
      throw InputError(fmt::format("'{}' {}", panel, NotAConnector(panel)));
    chosen->Check();
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? kFine : kWrongUsage;
  } catch (const InputError& error) {
    Complain(error.what());
    return kWrongUsage;
  }
  // From argv, since CLI11 would take a word such as "[ -f x ]" for a list.
  for (const CLI::App* subcommand : app.get_subcommands()) {
    if (!subcommand->get_positionals_at_end()) continue;
    const auto words =
        std::ranges::count_if(subcommand->parse_order(), &CLI::Option::get_positional);
    options.program.assign(argv + argc - words, argv + argc);
  }
  options.database = database;
  options.config_dir = config_dir;
  return chosen->Run(options);
}

}  // namespace panelguard::ctl
