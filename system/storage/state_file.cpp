#include "system/storage/state_file.h"

#include <map>

#include "lib/base/error.h"

namespace panelguard {

template <typename Record>
class StateFile<Record>::Disk {
 public:
  Disk(const Path& path, bool durable)
      : path_(path), spare_(Path(path).replace_extension("spare.json")), durable_(durable) {}

  SavedPanels<Record> Load() {
    if (auto panels = Load(path_)) return *panels;
    auto spare = Load(spare_);
    spare_in_use_ = spare.has_value();
    return spare.value_or(SavedPanels<Record>());
  }

  Outcome Write(const std::optional<std::string>& contents) {
    std::erase_if(unreadable_, [](const auto& file) { return !Exists(file.first); });
    try {
      if (contents) Replace(*contents);
    } catch (const IoError& error) {
      unsaved_ = error.what();
    }
    Outcome outcome{.unsaved = unsaved_};
    for (const auto& [path, cause] : unreadable_) outcome.unreadable.push_back(cause);
    return outcome;
  }

 private:
  std::optional<SavedPanels<Record>> Load(const Path& path) {
    try {
      if (Exists(path)) return SavedPanels<Record>::Parse(ReadFile(path));
    } catch (const InputError& error) {
      unreadable_[path] = error.In(path) + "; it is left as it is until you move it away";
    }
    return std::nullopt;
  }

  void Replace(const std::string& contents) {
    const Path& target = unreadable_.contains(path_) ? spare_ : path_;
    if (unreadable_.contains(target))
      throw IoError(path_.string() + ": cannot be saved, and nor can its spare");
    std::error_code ignored;
    std::filesystem::create_directories(path_.parent_path(), ignored);
    ReplaceFile(target, contents, durable_);
    if (spare_in_use_ && target == path_) std::filesystem::remove(spare_, ignored);
    spare_in_use_ = target == spare_;
    unsaved_.clear();
  }

  Path path_;
  Path spare_;
  bool durable_;
  std::map<Path, std::string> unreadable_;  // With the cause.
  bool spare_in_use_ = false;
  std::string unsaved_;
};

template <typename Record>
StateFile<Record>::StateFile(const Path& path, bool durable, JobRunner runner)
    : disk_(std::make_shared<Disk>(path, durable)),
      runner_(std::move(runner)),
      panels_(disk_->Load()),
      outcome_(disk_->Write(std::nullopt)) {}

template <typename Record>
void StateFile<Record>::Save(const OnSaved& on_saved) {
  if (std::exchange(unsaved_, false) || !outcome_.unsaved.empty()) {
    Submit(panels_.Serialize(), on_saved);
  } else if (on_saved) {
    Submit(std::nullopt, on_saved);  // The same contents may still be on their way.
  }
}

template <typename Record>
void StateFile<Record>::Recheck() {
  if (!outcome_.unreadable.empty()) Submit(std::nullopt, {});
}

template <typename Record>
void StateFile<Record>::Submit(std::optional<std::string> contents, const OnSaved& on_saved) {
  const auto outcome = std::make_shared<Outcome>();
  ++jobs_;
  runner_(
      [disk = disk_, contents = std::move(contents), outcome] { *outcome = disk->Write(contents); },
      [this, outcome, on_saved] {
        --jobs_;
        outcome_ = *outcome;
        if (on_saved) on_saved(outcome_.unsaved);
      });
}

template <typename Record>
std::vector<std::string> StateFile<Record>::Problems() const {
  std::vector<std::string> problems = outcome_.unreadable;
  if (!outcome_.unsaved.empty()) problems.push_back(outcome_.unsaved);
  return problems;
}

template class StateFile<SavedState>;
template class StateFile<SavedLimits>;
template class StateFile<SavedBoot>;

}  // namespace panelguard
