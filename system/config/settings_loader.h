#pragma once

#include <map>
#include <variant>

#include "lib/plan/plan.h"
#include "system/files.h"

namespace panelguard {

// The source tree's database for a program in the build folder, and else the installed one.
Path DefaultDatabaseDir();

enum class FileKind { kConfig, kShippedPanels, kLocalPanels };

struct SettingsFile {
  Path path;
  FileKind kind = FileKind::kConfig;
};

// The contents of files, by path.
using Texts = std::map<Path, std::string>;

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

  // The last good version of each config file that describes a drive. Nothing else lights such a
  // panel, so these have to outlive the process.
  Texts DriveTexts() const;

  // Takes an earlier process's DriveTexts() as the last good versions.
  void Inherit(const Texts& texts);

 private:
  struct Parsed {
    std::variant<Config, std::vector<EntryPtr>> contents;
    std::string drive_text;  // Empty unless the file describes a drive.
  };

  static Parsed Parse(const SettingsFile& file, const std::string& bytes);

  Path database_dir_;
  Path config_dir_;
  std::map<Path, Parsed> last_good_;
};

}  // namespace panelguard
