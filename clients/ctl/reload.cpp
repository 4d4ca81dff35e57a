#include "clients/ctl/automation.h"
#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"

namespace panelguard::ctl {
namespace {

class Reload final : public Command {
 public:
  int Run(const Options& options) override {
    Client client;
    client.Call(kManagerPath, "Reload");
    Json snapshot = client.Snapshot("");
    AddAutomation(client, options.config_dir, snapshot);
    const Json& problems = snapshot.at("problems");
    if (options.json) {
      PrintJson({{"problems", problems}});
    } else {
      for (const Json& problem : problems) Complain(problem.get<std::string>());
    }
    return problems.empty() ? kFine : kFailed;
  }
};

}  // namespace

CommandPtr ReloadCommand() { return std::make_unique<Reload>(); }

}  // namespace panelguard::ctl
