// The commands that read or change a panel's light.

#include <algorithm>

#include "clients/ctl/client.h"
#include "clients/ctl/commands.h"
#include "clients/ctl/status.h"
#include "lib/base/error.h"

namespace panelguard::ctl {
namespace {

using Action = std::function<void(Client&, const std::string& path)>;

// One panel's refusal does not stop the others.
int ForEachPanel(const Options& options, const Action& action) {
  Client client;
  int status = kFine;
  for (const std::string& path : client.Targets(options.panel)) {
    try {
      action(client, path);
    } catch (const sdbus::Error& error) {
      Complain(ConnectorAt(path) + ": " + Explain(error));
      status = kFailed;
    }
  }
  return status;
}

void PrintLevel(const Options& options, const std::string& path, uint32_t level) {
  if (options.json) {
    PrintJson({{"connector", ConnectorAt(path)}, {"brightness", level}});
  } else {
    fmt::print("{}: level {}\n", ConnectorAt(path), level);
  }
}

uint32_t Apply(Client& client, const std::string& path, const LevelChange& change,
               uint32_t fade_ms) {
  const double now =
      change.relative && (!change.percent || fade_ms > 0)
          ? client.Properties(path).value(change.percent ? "percent" : "brightness", 0.0)
          : 0;
  if (!change.percent) {
    return client.CallForLevel(path, "SetBrightness",
                               static_cast<uint32_t>(std::max(now + change.amount, 0.0)));
  }
  if (change.relative && fade_ms == 0)
    return client.CallForLevel(path, "StepPercent", change.amount);
  return client.CallForLevel(path, "SetPercent", now + change.amount, fade_ms);
}

}  // namespace

int Get(const Options& options, bool percent) {
  return ForEachPanel(options, [&](Client& client, const std::string& path) {
    const Json panel = client.Properties(path);
    if (Text(panel, "drive") == "none") {
      throw IoError(ConnectorAt(path) + " has no backlight: " + Text(panel, "backlight_reason"));
    }
    if (options.json) {
      Json brief;
      for (const char* key :
           {"connector", "brightness", "min_brightness", "max_brightness", "percent", "powered"}) {
        brief[key] = panel.at(key);
      }
      PrintJson(brief);
    } else {
      fmt::print("{:.0f}\n", panel.value(percent ? "percent" : "brightness", 0.0));
    }
  });
}

int Set(const Options& options, const LevelChange& change, uint32_t fade_ms) {
  return ForEachPanel(options, [&](Client& client, const std::string& path) {
    PrintLevel(options, path, Apply(client, path, change, fade_ms));
  });
}

int Step(const Options& options, int32_t steps) {
  return ForEachPanel(options, [&](Client& client, const std::string& path) {
    PrintLevel(options, path, client.CallForLevel(path, "Step", steps));
  });
}

int Power(const Options& options, bool on) {
  return ForEachPanel(options, [&](Client& client, const std::string& path) {
    client.Call(path, "SetPower", on);
    const Json panel = client.Properties(path);
    if (options.json) {
      PrintJson({{"connector", panel.at("connector")},
                 {"powered", panel.at("powered")},
                 {"notes", panel.at("notes")}});
    } else if (!on && Text(panel, "drive") == "direct") {
      for (const Json& note : panel.at("notes"))
        fmt::print("{}: {}\n", ConnectorAt(path), note.get<std::string>());
    }
  });
}

int Frequency(const Options& options, uint32_t hz) {
  return ForEachPanel(options, [&](Client& client, const std::string& path) {
    client.Call(path, "SetPwmFrequency", hz);
  });
}

int Limit(const Options& options, const std::string& min, const std::string& max) {
  return ForEachPanel(options, [&](Client& client, const std::string& path) {
    if (!min.empty() || !max.empty()) client.Call(path, "SetLimits", min, max);
    const Json panel = client.Properties(path);
    if (options.json) {
      PrintJson(panel);
      return;
    }
    fmt::print("{}\n", DescribeRange(panel));
    for (const Json& note : panel.at("notes"))
      fmt::print("  Note        {}\n", note.get<std::string>());
  });
}

int Reload(const Options& options) {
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

}  // namespace panelguard::ctl
