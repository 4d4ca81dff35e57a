#pragma once

#include <map>
#include <variant>

#include "daemon/system/files.h"
#include "lib/plan.h"

namespace panelguard {

// The source tree's database for a program in the build folder, and else the installed one.
Path DefaultDatabaseDir();

enum class FileKind { kConfig, kShippedPanels, kLocalPanels };

struct SettingsFile {
  Path path;
  FileKind kind = FileKind::kConfig;
};

// The "*.toml" files of a directory, in the order in which they apply.
std::vector<Path> TomlFiles(const Path& directory, std::error_code* error = nullptr);

class SettingsLoader {
 public:
  SettingsLoader(Path database_dir, Path config_dir)
      : database_dir_(std::move(database_dir)), config_dir_(std::move(config_dir)) {}

  // A bad file is named in the problems, and stands as it last loaded well, if it ever did.
  Settings Load();

  // The same for these files and no others.
  Settings Load(const std::vector<SettingsFile>& files);

  std::vector<SettingsFile> ListFiles(std::vector<std::string>& problems) const;

 private:
  using Parsed = std::variant<Config, std::vector<EntryPtr>>;

  Path database_dir_;
  Path config_dir_;
  std::map<Path, Parsed> last_good_;
};

}  // namespace panelguard
