#pragma once

#include "lib/base/clock.h"
#include "system/storage/state_file.h"

namespace panelguard {

// All that outlasts the process. Limits have a file of their own, so that the one written every
// hour cannot take them with it.
struct Storage {
  // The state directory is written through `runner`. The runtime directory is in memory, and is
  // written at once: a crash must not lose the fact that we switched a panel off.
  Storage(const Path& state_dir, const Path& run_dir, const JobRunner& runner, TimePoint now);

  // Spares flash storage. Call it once a minute.
  void SaveIfDue(TimePoint now);
  void Recheck();
  std::vector<std::string> Problems() const;

  Path runtime_dir;
  StateFile state;      // The last lit level and the lamp time.
  StateFile limits;     // The owner's.
  StateFile this_boot;  // What a restarted daemon has to know.
  bool level_changed = false;
  TimePoint saved_at;
};

// One panel's share of the storage.
class PanelStorage {
 public:
  PanelStorage(Storage& storage, const std::string& connector)
      : storage_(storage), place_{.connector = connector}, key_(place_) {}

  void Identify(const PanelKey& key);

  std::optional<Level> level() const { return storage_.state.Get(key_).level; }
  void RememberLevel(Level level);

  // Takes `level` as the saved one, so that a coarse backlight does not round it for good.
  void AssumeLevel(Level level) { remembered_ = level; }

  // Counts the time since the last call as it was then.
  void SampleLamp(bool lit, TimePoint now);
  double LampHours(TimePoint now) const;

  SavedPanel limits() const { return storage_.limits.Get(key_); }

  void EditLimits(const std::function<void(SavedPanel&)>& edit, const OnSaved& on_saved = {});

  SavedPanel this_boot() const { return storage_.this_boot.Get(place_); }
  void EditThisBoot(const std::function<void(SavedPanel&)>& edit);

  const Path& runtime_dir() const { return storage_.runtime_dir; }

  // True once a boot for each name.
  bool FirstTimeThisBoot(const std::string& light);

 private:
  Storage& storage_;
  PanelKey place_;
  PanelKey key_;
  std::optional<Level> remembered_;
  std::optional<TimePoint> lit_since_;
  TimePoint::duration uncounted_{};
};

}  // namespace panelguard
