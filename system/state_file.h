#pragma once

#include <string>
#include <vector>

#include "lib/settings/saved_panels.h"
#include "system/files.h"

namespace panelguard {

// Saved panels on disk. No failure here stops anything: it becomes a problem, and the records live
// on in memory. A file that is damaged or too new is left as it is, and a spare beside it is used.
class StateFile {
 public:
  StateFile(Path path, bool durable);

  SavedPanel Get(const PanelKey& key) const { return records_.Get(key); }
  void Put(const SavedPanel& record) { unsaved_ |= records_.Put(record); }

  // Writes only if something has changed. Returns whether the disk is up to date.
  bool Save();

  const std::string& save_problem() const { return save_problem_; }
  std::vector<std::string> Problems() const;

 private:
  bool Load(const Path& path);

  Path path_;
  Path spare_;
  bool durable_;
  std::vector<std::pair<Path, std::string>> unreadable_;  // With the cause.
  bool spare_in_use_ = false;
  SavedPanels records_;
  bool unsaved_ = false;
  std::string save_problem_;
};

}  // namespace panelguard
