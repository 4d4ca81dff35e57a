#include "system/storage/storage.h"

namespace panelguard {

Storage::Storage(const Path& state_dir, const Path& run_dir, const JobRunner& runner, TimePoint now)
    : runtime_dir(run_dir),
      state(state_dir / "state.json", true, runner),
      limits(state_dir / "limits.json", true, runner),
      this_boot(run_dir / "boot.json", false,
                [](const auto& job, const auto& done) {
                  job();
                  done();
                }),
      saved_at(now) {}

void Storage::SaveIfDue(TimePoint now) {
  // Nothing piles up behind a disk that does not answer.
  if (state.busy() || limits.busy()) return;
  Recheck();
  // These two are saved as they change, so this only makes up for a failure.
  limits.Save();
  this_boot.Save();
  if (!level_changed && !state.failed() && now - saved_at < std::chrono::hours(1)) return;
  state.Save();
  level_changed = false;
  saved_at = now;
}

void Storage::Recheck() {
  for (StateFile* file : {&state, &limits, &this_boot}) file->Recheck();
}

std::vector<std::string> Storage::Problems() const {
  std::vector<std::string> problems;
  for (const StateFile* file : {&state, &limits, &this_boot}) {
    for (std::string& problem : file->Problems()) problems.push_back(std::move(problem));
  }
  return problems;
}

void PanelStorage::Identify(const PanelKey& key) {
  if (key == key_) return;
  // Another panel in the same place starts its own record; an EDID that came late does not.
  if ((!key_.edid.empty() && !key.edid.empty()) || key.connector != key_.connector)
    remembered_.reset();
  key_ = key;
}

void PanelStorage::RememberLevel(Level level) {
  if (std::exchange(remembered_, level) == level) return;
  SavedPanel record = storage_.state.Get(key_);
  storage_.level_changed |= record.level != level;
  record.level = level;
  storage_.state.Put(record);
}

void PanelStorage::SampleLamp(bool lit, TimePoint now) {
  if (lit_since_) uncounted_ += now - *lit_since_;
  lit_since_ = lit ? std::optional(now) : std::nullopt;
  const auto seconds = std::chrono::floor<std::chrono::seconds>(uncounted_);
  if (seconds.count() == 0) return;
  uncounted_ -= seconds;
  SavedPanel record = storage_.state.Get(key_);
  record.lit_seconds += static_cast<uint64_t>(seconds.count());
  storage_.state.Put(record);
}

double PanelStorage::LampHours(TimePoint now) const {
  using Hours = std::chrono::duration<double, std::ratio<3600>>;
  const std::chrono::seconds counted(storage_.state.Get(key_).lit_seconds);
  return Hours(counted + uncounted_ + (now - lit_since_.value_or(now))).count();
}

void PanelStorage::EditLimits(const std::function<void(SavedPanel&)>& edit,
                              const OnSaved& on_saved) {
  SavedPanel panel = limits();
  edit(panel);
  storage_.limits.Put(panel);
  storage_.limits.Save(on_saved);
}

bool PanelStorage::FirstTimeThisBoot(const std::string& light) {
  if (std::ranges::count(this_boot().restored, light) > 0) return false;
  EditThisBoot([&](SavedPanel& boot) { boot.restored.push_back(light); });
  return true;
}

void PanelStorage::EditThisBoot(const std::function<void(SavedPanel&)>& edit) {
  SavedPanel record = this_boot();
  edit(record);
  storage_.this_boot.Put(record);
  storage_.this_boot.Save();
}

}  // namespace panelguard
