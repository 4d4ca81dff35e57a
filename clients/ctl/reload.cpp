#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"

namespace panelguard::ctl {
namespace {

class Reload final : public Command {
 public:
  int Run(const Options& options) override {
    Client client;
    client.Call(kManagerPath, "Reload");
    const Json problems = client.Snapshot("").at("problems");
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
