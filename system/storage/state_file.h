#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lib/settings/saved_panels.h"
#include "system/files.h"

namespace panelguard {

// Runs a job and then `done`, both in the order of the calls.
using JobRunner = std::function<void(std::function<void()> job, std::function<void()> done)>;

// Gets why the save failed, or nothing.
using OnSaved = std::function<void(const std::string& problem)>;

// Saved panels on disk. No failure here stops anything: it becomes a problem, and the panels live
// on in memory. A file that is damaged or too new is left as it is, and a spare beside it is used.
template <typename Record>
class StateFile {
 public:
  // Reads at once. Every later access to the disk goes through `runner`.
  StateFile(const Path& path, bool durable, JobRunner runner);

  Record Get(const PanelKey& key) const { return panels_.Get(key); }
  void Put(const Record& panel) { unsaved_ |= panels_.Put(panel); }

  // Writes only if something has changed, or the last write failed.
  void Save(const OnSaved& on_saved = {});

  // Looks whether the unreadable files are still there.
  void Recheck();

  bool failed() const { return !outcome_.unsaved.empty(); }
  bool busy() const { return jobs_ > 0; }
  std::vector<std::string> Problems() const;

 private:
  class Disk;
  struct Outcome {
    std::vector<std::string> unreadable;
    std::string unsaved;
  };

  void Submit(std::optional<std::string> contents, const OnSaved& on_saved);

  std::shared_ptr<Disk> disk_;  // Only jobs touch it, and the last may outlive this object.
  JobRunner runner_;
  SavedPanels<Record> panels_;
  bool unsaved_ = false;
  int jobs_ = 0;
  Outcome outcome_;
};

}  // namespace panelguard
