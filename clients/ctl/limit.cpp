#include <unistd.h>

#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "clients/ctl/panel_text.h"
#include "lib/settings/level_text.h"

namespace panelguard::ctl {
namespace {

class Limit final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    const char* forms =
        "A raw level, a share of the raw range (39%), min, max, current, maker or none";
    const Argument min = arguments.Add("--min", min_, forms).ShownAs("LEVEL");
    const Argument max = arguments.Add("--max", max_, forms).ShownAs("LEVEL");
    arguments.Add("--clear", clear_, "Remove both").Excludes(min).Excludes(max);
    arguments.Add("--gate", gate_, "Also switch the gate on");
  }

  void Check() override {
    if (clear_) min_ = max_ = "none";
    for (const std::string& limit : {min_, max_}) {
      if (!limit.empty() && ToUpper(limit) != "CURRENT" && ToUpper(limit) != "NONE" &&
          ToUpper(limit) != "MAKER")
        ParseLevel(limit);
    }
  }

  int Run(const Options& options) override {
    bool gate_missing = false;
    const int status = ForEachPanel(options, [&](Client& client, const std::string& path) {
      if (gate_ || !min_.empty() || !max_.empty())
        client.Call(path, gate_ ? "SetGatedLimits" : "SetLimits", min_, max_);
      const Json panel = client.Properties(path);
      gate_missing |= gate_ && Text(panel, "gate") == "unavailable";
      if (options.json) {
        PrintJson(panel);
        return;
      }
      fmt::print("{}\n", DescribeRange(panel));
      for (const Json& note : panel.at("notes"))
        fmt::print("  Note        {}\n", note.get<std::string>());
      if (gate_ && Text(panel, "gate") == "on")
        fmt::print("  Gate        on, so other programs' levels stay within these limits\n");
      // Advice is for people, and a script may count on the lines above being all.
      if (isatty(STDOUT_FILENO) != 0 && Text(panel, "gate") == "off" &&
          panel.at("enforcement").at("duty") == "corrected") {
        fmt::print(
            "  Gate        off, so other programs' levels show until they are corrected; "
            "'panelguardctl gate on' keeps them in range\n");
      }
    });
    return gate_missing ? kFailed : status;
  }

 private:
  std::string min_;
  std::string max_;
  bool clear_ = false;
  bool gate_ = false;
};

}  // namespace

CommandPtr LimitCommand() { return std::make_unique<Limit>(); }

}  // namespace panelguard::ctl
