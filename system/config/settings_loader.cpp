#include "system/config/settings_loader.h"

#include <algorithm>

#include "build_config.h"
#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/database/entry_parser.h"
#include "system/devices/sysfs.h"

namespace panelguard {

Path DefaultDatabaseDir() {
  // The build leaves this note beside the programs, so that no source path is compiled in.
  std::error_code ignored;
  const Path program = std::filesystem::read_symlink("/proc/self/exe", ignored);
  const std::string noted = sysfs::ReadBytes(program.parent_path() / "panelguard-database-path");
  return noted.empty() ? Path(DATABASE_DIR) : Path(Trim(noted));
}

std::vector<Path> TomlFiles(const Path& directory, std::error_code* error) {
  std::vector<Path> files = ListDirectory(directory, error);
  std::erase_if(files, [](const Path& file) {
    return ToUpper(file.extension().string()) != ".TOML" ||
           file.filename().string().starts_with('.');
  });
  return files;
}

std::vector<SettingsFile> SettingsLoader::ListFiles(std::vector<std::string>& problems) const {
  std::vector<SettingsFile> files;
  const auto add = [&](const Path& directory, FileKind kind) {
    std::error_code error;
    for (Path& path : TomlFiles(directory, &error)) files.push_back({std::move(path), kind});
    const bool optional = kind != FileKind::kShippedPanels;
    if (!error || (optional && error == std::errc::no_such_file_or_directory)) return;
    problems.push_back(CleanText(directory.string()) + ": " + error.message());
    for (const auto& [path, parsed] : last_good_) {
      if (path.parent_path() == directory) files.push_back({path, kind});
    }
  };
  add(database_dir_, FileKind::kShippedPanels);
  add(config_dir_ / "panels.d", FileKind::kLocalPanels);
  std::error_code error;
  const Path main_file = config_dir_ / "panelguard.toml";
  if (std::filesystem::symlink_status(main_file, error).type() !=
      std::filesystem::file_type::not_found) {
    files.push_back({main_file, FileKind::kConfig});
  }
  add(config_dir_ / "panelguard.d", FileKind::kConfig);
  return files;
}

Settings SettingsLoader::Load() {
  std::vector<std::string> problems;
  Settings settings = Load(ListFiles(problems));
  settings.problems.insert(settings.problems.begin(), problems.begin(), problems.end());
  return settings;
}

Settings SettingsLoader::Load(const std::vector<SettingsFile>& files) {
  Settings settings;
  std::vector<EntryPtr> entries;
  std::map<Path, Parsed> good;
  for (const auto& [path, kind] : files) {
    Parsed parsed;
    try {
      parsed = Parse({path, kind}, ReadFile(path));
    } catch (const InputError& error) {
      const auto earlier = last_good_.find(path);
      const bool kept = earlier != last_good_.end();
      settings.problems.push_back(CleanText(error.In(path)) +
                                  (kept ? " (the last good version stands)" : ""));
      if (!kept) continue;
      parsed = earlier->second;
    }
    if (const auto* config = std::get_if<Config>(&parsed.contents))
      settings.config.Override(*config);
    if (const auto* more = std::get_if<std::vector<EntryPtr>>(&parsed.contents)) {
      entries.insert(entries.end(), more->begin(), more->end());
    }
    good.emplace(path, std::move(parsed));
  }
  last_good_ = std::move(good);
  settings.database = Database(entries);
  const auto& conflicts = settings.database.problems();
  settings.problems.insert(settings.problems.end(), conflicts.begin(), conflicts.end());
  return settings;
}

Texts SettingsLoader::DriveTexts() const {
  Texts texts;
  for (const auto& [path, parsed] : last_good_) {
    if (!parsed.drive_text.empty()) texts.emplace(path, parsed.drive_text);
  }
  return texts;
}

void SettingsLoader::Inherit(const Texts& texts) {
  for (const auto& [path, text] : texts) {
    try {
      last_good_.emplace(path, Parse({path, FileKind::kConfig}, text));
    } catch (const InputError&) {
      continue;  // Only a copy: a good original replaces it, and a bad one is reported.
    }
  }
}

SettingsLoader::Parsed SettingsLoader::Parse(const SettingsFile& file, const std::string& bytes) {
  if (file.kind != FileKind::kConfig)
    return {ParseEntries(bytes, file.path, file.kind == FileKind::kLocalPanels)};
  Config config = ParseConfig(bytes, file.path);
  const bool drives = std::ranges::any_of(
      config.panels, [](const auto& panel) { return panel.second.drive.has_value(); });
  return {std::move(config), drives ? bytes : ""};
}

}  // namespace panelguard
