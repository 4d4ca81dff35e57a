#include "system/state_file.h"

#include <algorithm>

#include "lib/base/error.h"

namespace panelguard {

StateFile::StateFile(Path path, bool durable)
    : path_(std::move(path)),
      spare_(Path(path_).replace_extension("spare.json")),
      durable_(durable) {
  if (!Load(path_)) spare_in_use_ = Load(spare_);
}

bool StateFile::Load(const Path& path) {
  if (!Exists(path)) return false;
  try {
    records_ = SavedPanels::Parse(ReadFile(path));
    return true;
  } catch (const InputError& error) {
    unreadable_.emplace_back(path, error.In(path) + "; it is left as it is until you move it away");
    return false;
  }
}

bool StateFile::Save() {
  std::erase_if(unreadable_, [](const auto& file) { return !Exists(file.first); });
  if (!unsaved_) return true;
  const auto kept = [&](const Path& path) {
    return std::ranges::any_of(unreadable_, [&](const auto& file) { return file.first == path; });
  };
  try {
    const Path& target = kept(path_) ? spare_ : path_;
    if (kept(target)) throw IoError(path_.string() + ": cannot be saved, and nor can its spare");
    std::error_code ignored;
    std::filesystem::create_directories(path_.parent_path(), ignored);
    ReplaceFile(target, records_.Serialize(), durable_);
    if (spare_in_use_ && target == path_) std::filesystem::remove(spare_, ignored);
    spare_in_use_ = target == spare_;
    unsaved_ = false;
    save_problem_.clear();
  } catch (const IoError& error) {
    save_problem_ = error.what();
  }
  return !unsaved_;
}

std::vector<std::string> StateFile::Problems() const {
  std::vector<std::string> problems;
  for (const auto& [path, cause] : unreadable_) {
    if (Exists(path)) problems.push_back(cause);
  }
  if (!save_problem_.empty()) problems.push_back(save_problem_);
  return problems;
}

}  // namespace panelguard
