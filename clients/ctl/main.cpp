#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "build_config.h"
#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "lib/base/connector_name.h"
#include "lib/base/error.h"

namespace panelguard::ctl {
namespace {

// Parses the command line, and then runs the command that it named.
class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", "panelguardctl " VERSION);
    app_.require_subcommand(0, 1)->fallthrough();
    app_.add_flag("--json", options_.json, "Print JSON");
    app_.add_option("-p,--panel", panel_, "Only this panel")->type_name("CONNECTOR");
    app_.add_option("--database", database_, "The shipped panel files, where no daemon is asked")
        ->type_name("DIR");
    app_.add_option("--config-dir", config_dir_, "The config, where no daemon is asked")
        ->type_name("DIR");
    AddBrightnessCommands();
    AddServiceCommands();
    AddLocalCommands();
  }

  int Run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
      CheckValues();
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? kFine : kWrongUsage;
    } catch (const InputError& error) {
      Complain(error.what());
      return kWrongUsage;
    }
    const auto named = app_.get_subcommands();
    return named.empty() ? Status(options_) : actions_.at(named[0])();
  }

 private:
  CLI::App* Add(const char* name, const char* help, std::function<int()> action) {
    CLI::App* command = app_.add_subcommand(name, help);
    actions_.emplace(command, std::move(action));
    return command;
  }

  void AddBrightnessCommands() {
    Add("status", "Show each panel, its limits and what is enforced (the default)",
        [this] { return Status(options_); });
    Add("get", "Print the raw level", [this] {
      return Get(options_, flag_);
    })->add_flag("--percent", flag_, "Print the percent instead");
    auto* set =
        Add("set", "Set the brightness", [this] { return Set(options_, change_, number_); });
    set->add_option("value", value_, "40%, +5%, 5%-, or a raw level")->required();
    set->add_option("--fade", number_, "Fade to a percent over this time")->type_name("MS");
    for (const int32_t sign : {1, -1}) {
      Add(sign > 0 ? "up" : "down",
          sign > 0 ? "Brighten by steps of 5%" : "Dim by steps of 5%, never to darkness",
          [this, sign] { return Step(options_, sign * steps_); })
          ->add_option("steps", steps_, "How many")
          ->check(CLI::Range(1, INT32_MAX));
    }
    Add("on", "Switch the panel on", [this] { return Power(options_, true); });
    Add("off", "Switch the panel off", [this] { return Power(options_, false); });
    auto* limit = Add("limit", "Show or store your own limits", [this] {
      return flag_ ? Limit(options_, "none", "none") : Limit(options_, min_, max_);
    });
    const char* forms = "A raw level, a share of the raw range (39%), 'current' or 'none'";
    auto* min = limit->add_option("--min", min_, forms)->type_name("LEVEL");
    auto* max = limit->add_option("--max", max_, forms)->type_name("LEVEL");
    limit->add_flag("--clear", flag_, "Remove both")->excludes(min)->excludes(max);
    Add("frequency", "Set the PWM frequency of a directly driven panel",
        [this] { return Frequency(options_, number_); })
        ->add_option("hz", number_, "Hertz")
        ->required();
  }

  void AddServiceCommands() {
    Add("watch", "Print a line for each change", [this] {
      return Watch(options_, flag_);
    })->add_flag("--waybar", flag_, "In the form of a Waybar custom module");
    Add("audit", "Compare the panel with its datasheet; exit 1 on a failure",
        [this] { return Audit(options_); });
    Add("metrics", "Print Prometheus metrics", [this] { return Metrics(options_, value_); })
        ->add_option("-o,--output", value_, "Replace this file atomically instead")
        ->type_name("FILE");
    Add("reload", "Read the config and the database again", [this] { return Reload(options_); });
  }

  void AddLocalCommands() {
    auto* identify = Add("identify", "Say which panel an EDID is",
                         [this] { return Identify(options_, files_, flag_); });
    identify->add_option("files", files_,
                         "Binary or hex; - is standard input. Default: this machine's panels");
    identify->add_flag("--explain", flag_, "Show why each near entry did or did not match");
    auto* spec = Add("spec", "Print a database entry with its sources", [this] {
      return Spec(options_, fmt::to_string(fmt::join(files_, " ")), flag_);
    });
    auto* model = spec->add_option("model", files_, "Default: this machine's panels");
    spec->add_flag("--list", flag_, "List the entries instead")->excludes(model);
    Add("validate", "Check config and panel files", [this] {
      return Validate(options_, files_);
    })->add_option("paths", files_, "Files or directories. Default: the installed ones");
    auto* report = Add("report", "Print what a bug report needs, without serial numbers",
                       [this] { return Report(options_, flag_, value_); });
    auto* entry = report->add_flag("--entry", flag_, "Print a panel file to fill in instead");
    report->add_option("file", value_, "An EDID to make it for. Default: this machine's panel")
        ->needs(entry);
  }

  // A value that cannot be understood is wrong usage, whether or not the daemon is there.
  void CheckValues() {
    options_.database = database_;
    options_.config_dir = config_dir_;
    options_.panel = PanelConnectorName(panel_).value_or("");
    if (!panel_.empty() && options_.panel.empty()) {
      throw InputError(
          fmt::format("'{}' is not a built-in panel's connector, such as eDP-1", panel_));
    }
    if (app_.got_subcommand("set")) {
      change_ = ParseLevelChange(value_);
      if (number_ > 0 && !change_.percent)
        throw InputError("--fade needs a percent, not a raw level");
    }
    for (const std::string& limit : {min_, max_}) {
      if (!limit.empty() && ToUpper(limit) != "CURRENT" && ToUpper(limit) != "NONE")
        ParseLevel(limit);
    }
  }

  CLI::App app_{"Controls and inspects built-in display panels through panelguardd.",
                "panelguardctl"};
  std::map<const CLI::App*, std::function<int()>> actions_;
  Options options_;
  std::string panel_;
  std::string database_;
  std::string config_dir_ = CONFIG_DIR;

  // Only one command runs, so they share these.
  bool flag_ = false;
  uint32_t number_ = 0;
  int32_t steps_ = 1;
  std::string value_;
  std::string min_;
  std::string max_;
  std::vector<std::string> files_;
  LevelChange change_;
};

int Main(int argc, char** argv) {
  try {
    const int status = CommandLine().Run(argc, argv);
    if (std::fflush(stdout) != 0) throw IoError("cannot write the output: " + LastError());
    return status;
  } catch (const sdbus::Error& error) {
    Complain(Explain(error));
  } catch (const std::exception& error) {
    Complain(error.what());
  }
  return kFailed;
}

}  // namespace
}  // namespace panelguard::ctl

int main(int argc, char** argv) { return panelguard::ctl::Main(argc, argv); }
