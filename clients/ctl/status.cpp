#include "clients/ctl/automation.h"
#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "clients/ctl/panel_text.h"
#include "lib/base/error.h"

namespace panelguard::ctl {
namespace {

class Status final : public Command {
 public:
  int Run(const Options& options) override {
    Client client;
    Json snapshot = client.Snapshot(options.panel);
    AddAutomation(client, options.config_dir, snapshot);
    if (snapshot.at("panels").empty() && !options.panel.empty())
      throw IoError(NoPanel(options.panel, "status"));
    if (options.json) {
      PrintJson(snapshot);
      return kFine;
    }
    if (snapshot.at("panels").empty()) fmt::print("No built-in panel is connected.\n");
    for (const std::string& line : snapshot.value("advice", std::vector<std::string>()))
      fmt::print("{}\n", line);
    for (const Json& panel : snapshot.at("panels")) PrintPanel(panel);
    PrintAutomation(snapshot);
    for (const std::string& note : snapshot.value("notes", std::vector<std::string>()))
      fmt::print("Note: {}\n", note);
    for (const Json& problem : snapshot.at("problems"))
      fmt::print("Problem: {}\n", problem.get<std::string>());
    return kFine;
  }
};

}  // namespace

CommandPtr StatusCommand() { return std::make_unique<Status>(); }

}  // namespace panelguard::ctl
