#pragma once

#include "system/config/settings_loader.h"

namespace panelguard {

// Copies of config files, laid out as the originals are.
class ConfigCopies {
 public:
  ConfigCopies(Path config_dir, Path copies_dir)
      : config_dir_(std::move(config_dir)), copies_dir_(std::move(copies_dir)) {}

  // By the original's path. A copy that cannot be read is left out.
  Texts Read() const;

  // Writes those that have changed, and removes every other copy. Throws IoError.
  void Store(const Texts& texts) const;

 private:
  Path CopyOf(const Path& original) const;

  Path config_dir_;
  Path copies_dir_;
};

}  // namespace panelguard
