#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "lib/base/error.h"
#include "lib/base/text.h"

namespace panelguard::ctl {
namespace {

class GateSwitch final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("choice", choice_, "Store this; without it, only show").ShownAs("on|off");
  }

  void Check() override {
    on_ = ToUpper(choice_) == "ON";
    if (!choice_.empty() && !on_ && ToUpper(choice_) != "OFF")
      throw InputError(fmt::format("'{}' is neither 'on' nor 'off'", CleanText(choice_)));
  }

  int Run(const Options& options) override {
    bool in_force = true;
    const int status = ForEachPanel(options, [&](Client& client, const std::string& path) {
      if (!choice_.empty()) client.Call(path, "SetGate", on_);
      const Json panel = client.Properties(path);
      in_force &= Text(panel, "gate") == "on";
      options.json ? PrintBrief(panel) : Print(panel);
    });
    return on_ && !in_force ? kFailed : status;
  }

 private:
  static void PrintBrief(const Json& panel) {
    Json brief;
    for (const char* key : {"connector", "gate", "enforcement", "notes"})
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
    for (const Json& note : panel.at("notes"))
      fmt::print("  Note        {}\n", note.get<std::string>());
  }

  std::string choice_;
  bool on_ = false;
};

}  // namespace

CommandPtr GateCommand() { return std::make_unique<GateSwitch>(); }

}  // namespace panelguard::ctl
