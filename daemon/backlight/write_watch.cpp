#include "daemon/backlight/write_watch.h"

#include <sys/inotify.h>

#include <array>

namespace panelguard {

WriteWatch::WriteWatch(EventLoop& loop, OnWrite on_write)
    : loop_(loop), on_write_(std::move(on_write)) {}

std::string WriteWatch::Watch(const std::string& directory) {
  if (!inotify_) inotify_ = UniqueFd(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  const int added = inotify_ ? inotify_add_watch(inotify_.get(), directory.c_str(), IN_MODIFY) : -1;
  if (added < 0)
    return "other programs' writes to bl_power go unseen, as inotify failed: " + LastError();
  if (descriptor_ >= 0 && descriptor_ != added) inotify_rm_watch(inotify_.get(), descriptor_);
  descriptor_ = added;
  if (!watch_) {
    watch_.emplace(loop_, inotify_.get(), [this] {
      std::array<char, 4096> events;
      const ssize_t size = read(inotify_.get(), events.data(), events.size());
      if (size <= 0) return;
      // Each event ends in its file's name, and only this one is of interest.
      const std::string_view names(events.data(), static_cast<size_t>(size));
      on_write_(names.find("bl_power") != std::string_view::npos);
    });
  }
  return "";
}

}  // namespace panelguard
