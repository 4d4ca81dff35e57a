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
  state.Recheck();
  limits.Recheck();
  this_boot.Recheck();
}

std::vector<std::string> Storage::Problems() const {
  std::vector<std::string> problems;
  for (const auto& some : {state.Problems(), limits.Problems(), this_boot.Problems()})
    problems.insert(problems.end(), some.begin(), some.end());
  return problems;
}

}  // namespace panelguard
