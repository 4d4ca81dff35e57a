#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/settings/level_text.h"
#include "system/files.h"

namespace panelguard::ctl {

struct Options {
  bool json = false;
  std::string panel;  // A connector. Empty means every panel.
  Path database;      // Empty means the default.
  Path config_dir;
};

// Each returns an exit status, or throws what kept it from running.

// These ask the daemon.
int Status(const Options& options);
int Get(const Options& options, bool percent);
int Set(const Options& options, const LevelChange& change, uint32_t fade_ms);
int Step(const Options& options, int32_t steps);
int Power(const Options& options, bool on);
int Frequency(const Options& options, uint32_t hz);
int Limit(const Options& options, const std::string& min, const std::string& max);
int Audit(const Options& options);
int Reload(const Options& options);
int Watch(const Options& options, bool waybar);
int Metrics(const Options& options, const Path& output);

// These read files and sysfs themselves.
int Identify(const Options& options, const std::vector<std::string>& files, bool explain);
int Spec(const Options& options, const std::string& model, bool list);
int Validate(const Options& options, const std::vector<std::string>& paths);
int Report(const Options& options, bool entry, const std::string& file);

}  // namespace panelguard::ctl
