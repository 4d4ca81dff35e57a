#include <unistd.h>

#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "lib/plan/gate_plan.h"

namespace panelguard::ctl {
namespace {

class GateSwitch final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("choice", choice_, "Store this; without it, only show").ShownAs("on|off|auto");
  }

  void Check() override { on_ = !choice_.empty() && ParseGateMode(choice_) == GateMode::kOn; }

  int Run(const Options& options) override {
    bool in_force = true;
    const int status = ForEachPanel(options, [&](Client& client, const std::string& path) {
      if (!choice_.empty()) client.Call(path, "SetGateMode", choice_);
      const Json panel = client.Properties(path);
      in_force &= Text(panel, "gate") == "on";
      options.json ? PrintBrief(panel) : Print(panel);
    });
    return on_ && !in_force ? kFailed : status;
  }

 private:
  static void PrintBrief(const Json& panel) {
    Json brief;
    for (const char* key : {"connector", "gate", "gate_mode", "enforcement", "notes"})
      brief[key] = panel.at(key);
    PrintJson(brief);
  }

  static void Print(const Json& panel) {
    const std::string gate = Text(panel, "gate");
    fmt::print("{}: the gate is {}", Text(panel, "connector"), gate);
    if (gate == "on") {
      fmt::print("; other programs' 1 to {} stands for levels {} to {}",
                 panel.value("full_brightness", 0U), panel.value("min_brightness", 0U),
                 panel.value("max_brightness", 0U));
    }
    fmt::print("\n");
    if (isatty(STDOUT_FILENO) != 0 && gate == "off" && Text(panel, "gate_mode") == "auto" &&
        Text(panel, "drive") == "kernel")
      fmt::print("  It goes on by itself if another program fights the limits.\n");
    for (const Json& note : panel.at("notes"))
      fmt::print("  Note        {}\n", note.get<std::string>());
  }

  std::string choice_;
  bool on_ = false;
};

}  // namespace

CommandPtr GateCommand() { return std::make_unique<GateSwitch>(); }

}  // namespace panelguard::ctl
