#include <algorithm>

#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "lib/base/error.h"
#include "lib/settings/level_text.h"

namespace panelguard::ctl {
namespace {

void PrintLevel(const Options& options, Client& client, const std::string& path, uint32_t level) {
  const std::string darkness = client.Darkness(path);
  if (!options.json) {
    fmt::print("{}: level {}{}{}\n", ConnectorAt(path), level, darkness.empty() ? "" : ", but ",
               darkness);
    return;
  }
  Json result = {{"connector", ConnectorAt(path)}, {"brightness", level}};
  if (!darkness.empty()) result["darkness"] = darkness;
  PrintJson(result);
}

uint32_t Apply(Client& client, const std::string& path, LevelChange change, uint32_t fade_ms) {
  if (change.relative && change.percent)
    return client.CallForLevel(path, "FadeBy", change.amount, fade_ms);
  if (change.relative) {
    const double levels = std::clamp<double>(change.amount, INT32_MIN, INT32_MAX);
    return client.CallForLevel(path, "StepBrightness", static_cast<int32_t>(levels));
  }
  if (change.percent) return client.CallForLevel(path, "SetPercent", change.amount, fade_ms);
  return client.CallForLevel(path, "SetBrightness",
                             static_cast<uint32_t>(std::max(change.amount, 0.0)));
}

class Get final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("--percent", percent_, "Print the percent instead");
  }

  int Run(const Options& options) override {
    return ForEachScreenInUse(options, [&](Client& client, const std::string& path) {
      const Json panel = client.Properties(path);
      if (Text(panel, "drive") == "none") {
        throw IoError(ConnectorAt(path) + " has no backlight: " + Text(panel, "backlight_reason"));
      }
      if (options.json) {
        Json brief;
        for (const char* key : {"connector", "brightness", "min_brightness", "max_brightness",
                                "percent", "powered"}) {
          brief[key] = panel.at(key);
        }
        PrintJson(brief);
      } else {
        fmt::print("{:.0f}\n", panel.value(percent_ ? "percent" : "brightness", 0.0));
      }
    });
  }

 private:
  bool percent_ = false;
};

class Set final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("value", typed_, "40%, +5%, 5%-, min, max, or a raw level").Required();
    arguments.Add("--fade", fade_ms_, "Fade to a percent over this time").ShownAs("MS");
  }

  void Check() override {
    change_ = ParseLevelChange(typed_);
    if (fade_ms_ > 0 && !change_.percent)
      throw InputError("--fade needs a percent, not a raw level");
  }

  int Run(const Options& options) override {
    return ForEachScreenInUse(options, [&](Client& client, const std::string& path) {
      PrintLevel(options, client, path, Apply(client, path, change_, fade_ms_));
    });
  }

 private:
  std::string typed_;
  LevelChange change_;
  uint32_t fade_ms_ = 0;
};

class Step final : public Command {
 public:
  explicit Step(int32_t direction) : direction_(direction) {}

  void Declare(Arguments& arguments) override {
    arguments.Add("steps", steps_, "How many").Positive();
  }

  int Run(const Options& options) override {
    return ForEachScreenInUse(options, [&](Client& client, const std::string& path) {
      PrintLevel(options, client, path,
                 client.CallForLevel(path, "Step", direction_ * static_cast<int32_t>(steps_)));
    });
  }

 private:
  int32_t direction_;
  uint32_t steps_ = 1;
};

}  // namespace

CommandPtr GetCommand() { return std::make_unique<Get>(); }

CommandPtr SetCommand() { return std::make_unique<Set>(); }

CommandPtr StepCommand(int32_t direction) { return std::make_unique<Step>(direction); }

}  // namespace panelguard::ctl
