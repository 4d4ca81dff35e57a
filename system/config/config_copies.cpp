#include "system/config/config_copies.h"

#include "lib/base/error.h"

namespace panelguard {

Texts ConfigCopies::Read() const {
  Texts texts;
  for (const Path& directory : {copies_dir_, copies_dir_ / "panelguard.d"}) {
    for (const Path& copy : TomlFiles(directory)) {
      try {
        texts.emplace(config_dir_ / copy.lexically_relative(copies_dir_), ReadFile(copy));
      } catch (const InputError&) {
        continue;
      }
    }
  }
  return texts;
}

void ConfigCopies::Store(const Texts& texts) const {
  Texts stored = Read();
  std::error_code ignored;
  for (const auto& [original, text] : stored) {
    if (!texts.contains(original)) std::filesystem::remove(CopyOf(original), ignored);
  }
  for (const auto& [original, text] : texts) {
    if (stored[original] == text) continue;
    std::filesystem::create_directories(CopyOf(original).parent_path(), ignored);
    ReplaceFile(CopyOf(original), text, true);
  }
}

Path ConfigCopies::CopyOf(const Path& original) const {
  return copies_dir_ / original.lexically_relative(config_dir_);
}

}  // namespace panelguard
