#include "daemon/drive/line_watch.h"

#include <sys/inotify.h>

namespace panelguard {

LineWatch::LineWatch(EventLoop& loop, std::function<void()> on_write)
    : inotify_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {
  if (!inotify_) {
    failure_ = LastError();
    return;
  }
  watch_.emplace(loop, inotify_.get(), [this, on_write = std::move(on_write)] {
    Drain();
    if (!written_.empty()) on_write();
  });
}

void LineWatch::Watch(Line line, const Path& file) {
  if (!inotify_) return;
  const int added = inotify_add_watch(inotify_.get(), file.c_str(), IN_MODIFY);
  // A missing file is a fault of its own, and is watched when it comes.
  if (added < 0 && errno != ENOENT) failure_ = LastError();
  std::erase_if(lines_, [&](const auto& entry) {
    if (entry.second != line || entry.first == added) return false;
    inotify_rm_watch(inotify_.get(), entry.first);
    return true;
  });
  if (added >= 0) lines_[added] = line;
}

void LineWatch::Own(Line line, const std::function<void()>& write) {
  Drain();
  const bool already_written = written_.contains(line);
  write();
  Drain();
  if (!already_written) written_.erase(line);
}

std::set<Line> LineWatch::Take() {
  Drain();
  return std::exchange(written_, {});
}

void LineWatch::Drain() {
  // A watch on a file has no names in its events. The bound is for a writer that never pauses.
  constexpr int kMostEvents = 64;
  inotify_event event{};
  for (int i = 0; i < kMostEvents && read(inotify_.get(), &event, sizeof event) > 0; ++i) {
    if (const auto found = lines_.find(event.wd); found != lines_.end())
      written_.insert(found->second);
  }
}

}  // namespace panelguard
