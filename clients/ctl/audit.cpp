#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"

namespace panelguard::ctl {
namespace {

Json RequirePanels(Client& client, const Options& options) {
  Json panels = client.Snapshot(options.panel).at("panels");
  if (panels.empty()) client.Targets(options.panel);  // Throws the reason.
  return panels;
}

class Audit final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("--strict", strict_, "Exit 1 on 'unknown' too");
  }

  int Run(const Options& options) override {
    Client client;
    int status = kFine;
    for (const Json& panel : RequirePanels(client, options)) {
      const Json checks = client.Audit(Text(panel, "path"));
      if (options.json) {
        PrintJson({{"connector", panel.at("connector")},
                   {"model", panel.at("model")},
                   {"checks", checks}});
      } else {
        fmt::print("{}: {}\n", Text(panel, "connector"), Text(panel, "model"));
      }
      for (const Json& check : checks) {
        const std::string result = Text(check, "result");
        if (strict_ ? result != "pass" : result == "fail") status = kFailed;
        if (options.json) continue;
        fmt::print("  {:<11} {:<7} {}\n", Text(check, "check"), result, Text(check, "detail"));
      }
    }
    return status;
  }

 private:
  bool strict_ = false;
};

}  // namespace

CommandPtr AuditCommand() { return std::make_unique<Audit>(); }

}  // namespace panelguard::ctl
