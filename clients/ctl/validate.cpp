#include <algorithm>

#include "build_config.h"
#include "clients/ctl/automation.h"
#include "clients/ctl/commands.h"
#include "clients/ctl/local.h"
#include "clients/ctl/output.h"
#include "lib/auto/config.h"
#include "lib/base/error.h"
#include "lib/base/toml_table.h"
#include "system/lines/drive_lines.h"

namespace panelguard::ctl {
namespace {

// By where the daemon would find it, or else by what is in it.
FileKind KindOf(const Path& path) {
  const Path directory = std::filesystem::absolute(path).parent_path().filename();
  if (directory == "panels.d" || directory == "panels") return FileKind::kLocalPanels;
  if (directory == "panelguard.d" || path.filename() == "panelguard.toml") return FileKind::kConfig;
  try {
    const TomlTable root = TomlTable::Parse(ReadFile(path));
    for (const char* key : {"model", "edid", "source", "origin", "pwm", "power_sequence"}) {
      if (root.Has(key)) return FileKind::kLocalPanels;
    }
    return root.Has("panel") && !root.IsTable("panel") ? FileKind::kLocalPanels : FileKind::kConfig;
  } catch (const InputError&) {
    return FileKind::kConfig;  // The loader meets the same error, and reports it.
  }
}

std::vector<SettingsFile> Expand(const std::vector<std::string>& paths,
                                 std::vector<std::string>& problems) {
  std::vector<SettingsFile> files;
  for (const Path path : paths) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(path, ignored)) {
      files.push_back({path, KindOf(path)});
      continue;
    }
    const size_t before = files.size();
    for (const Path& directory : {path, path / "panelguard.d", path / "panels.d"}) {
      for (const Path& file : TomlFiles(directory)) files.push_back({file, KindOf(file)});
    }
    if (files.size() == before) problems.push_back(path.string() + ": has no .toml files");
  }
  return files;
}

// A config can be checked against a pinned model anywhere, and against a panel where that is.
PanelFacts FactsFor(const std::string& name, const PanelConfig& config,
                    const std::vector<PanelFacts>& connected) {
  const auto found =
      std::ranges::find(connected, name, [](const PanelFacts& f) { return f.connector.name; });
  if (found != connected.end()) return *found;
  PanelFacts facts{.connector = {.name = name}, .config = config};
  // Without the panel, nobody can say that its frequency will be unknown.
  if (!config.model && facts.config.drive && !facts.config.drive->frequency_hz)
    facts.config.drive->frequency_hz = {1000, ""};
  return facts;
}

void CheckPanels(const std::vector<PanelFacts>& connected, const Settings& settings,
                 std::vector<std::string>& problems) {
  std::map<std::string, PanelConfig> sections = settings.config.patterns;
  for (const auto& [name, section] : settings.config.panels)
    sections[name] = settings.config.For(name);
  for (const PanelFacts& facts : connected) {
    if (!facts.config.where.empty()) sections[facts.connector.name] = facts.config;
  }
  for (const auto& [name, config] : sections) {
    for (std::string& problem : MakePlan(FactsFor(name, config, connected), settings).problems) {
      // One pattern's fault shows on each of its panels.
      if (std::ranges::count(problems, problem) == 0) problems.push_back(std::move(problem));
    }
  }
}

// Only on the board itself, and not for an image's config on the machine that builds it.
Json CheckDrives(const Options& options, const Config& config, std::vector<std::string>& problems) {
  Json lines = Json::array();
  std::error_code ignored;
  const bool elsewhere = !std::filesystem::equivalent(options.config_dir, CONFIG_DIR, ignored) &&
                         ListDirectory("/sys/class/pwm").empty();
  for (const auto& [name, panel] : config.panels) {
    if (!panel.drive || !panel.driven()) continue;
    if (elsewhere) {
      if (!options.json) fmt::print("{}: lines not checked: this machine has no PWM chip\n", name);
      continue;
    }
    for (const auto& [key, usable, text] : CheckLines(*panel.drive)) {
      const std::string detail = CleanText(text);
      lines.push_back({{"connector", name}, {"line", key}, {"usable", usable}, {"detail", detail}});
      if (!usable) problems.push_back(fmt::format("{}: {}: {}", panel.drive->where, key, detail));
      if (usable && !options.json) fmt::print("{} {}: {}\n", name, key, detail);
    }
  }
  return lines;
}

class Validate final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("paths", paths_, "Files or directories. Default: the installed ones");
  }

  int Run(const Options& options) override {
    std::vector<std::string> problems;
    SettingsLoader loader = LoaderFor(options);
    auto files = paths_.empty() ? loader.ListFiles(problems) : Expand(paths_, problems);
    if (const Path file = options.config_dir / automation::kConfigName;
        paths_.empty() && (Exists(file) || !LinkName(file).empty()))
      files.push_back({file});
    const size_t count = files.size();
    std::erase_if(files, [&](const SettingsFile& file) {
      if (!IsAutoConfig(file.path)) return false;
      CheckAutoConfig(file.path, problems);
      return true;
    });
    Settings settings = loader.Load(files);
    problems.insert(problems.end(), settings.problems.begin(), settings.problems.end());

    if (!paths_.empty()) {
      std::vector<EntryPtr> entries = settings.database.entries();
      const Database installed = LoaderFor(options).Load().database;
      entries.insert(entries.end(), installed.entries().begin(), installed.entries().end());
      settings.database = Database(entries);
    }
    CheckPanels(paths_.empty() ? LocalPanels(options, settings.config) : std::vector<PanelFacts>(),
                settings, problems);
    const Json lines = CheckDrives(options, paths_.empty() ? settings.config : Config(), problems);

    if (options.json) {
      Json report = {{"files", count}, {"problems", problems}};
      if (!lines.empty()) report["lines"] = lines;
      PrintJson(report);
    } else {
      for (const std::string& problem : problems) fmt::print(stderr, "{}\n", CleanText(problem));
      if (problems.empty())
        fmt::print("{} {} checked, no problems\n", count, count == 1 ? "file" : "files");
    }
    return problems.empty() ? kFine : kFailed;
  }

 private:
  std::vector<std::string> paths_;
};

}  // namespace

CommandPtr ValidateCommand() { return std::make_unique<Validate>(); }

}  // namespace panelguard::ctl
