#pragma once

#include "lib/base/error.h"
#include "system/loop/worker.h"

namespace panelguard::automation {

// A value on disk, which has Parse() and Serialize(). No failure here stops anything: it becomes a
// problem.
template <typename Value>
class SavedFile {
 public:
  SavedFile(Worker& writer, Path path) : writer_(writer), path_(std::move(path)) {}

  // `otherwise` says what follows from a file that cannot be read.
  Value Load(const char* otherwise) {
    try {
      if (Exists(path_)) return Value::Parse(ReadFile(path_));
    } catch (const InputError& error) {
      unreadable_ = true;
      problem_ = error.In(path_) + "; " + otherwise;
    }
    return {};
  }

  // Does not wait for the disk. A file that could not be read is moved aside first.
  void Save(const Value& value) {
    const auto problem = std::make_shared<std::string>();
    const auto save = [problem, path = path_, text = value.Serialize(),
                       unreadable = std::exchange(unreadable_, false)] {
      std::error_code ignored;
      std::filesystem::create_directories(path.parent_path(), ignored);
      if (unreadable) std::filesystem::rename(path, path.string() + ".unreadable", ignored);
      try {
        ReplaceFile(path, text, true);
      } catch (const IoError& error) {
        *problem = std::string("what you chose would not survive a restart: ") + error.what();
      }
    };
    writer_.Post(save, [this, problem] { problem_ = *problem; });
  }

  const std::string& problem() const { return problem_; }

 private:
  Worker& writer_;
  Path path_;
  bool unreadable_ = false;
  std::string problem_;
};

}  // namespace panelguard::automation
