#include "daemon/write_watch.h"

#include <sys/inotify.h>

#include <array>

namespace panelguard {

WriteWatch::WriteWatch(EventLoop& loop, std::function<void()> on_write)
    : loop_(loop), on_write_(std::move(on_write)) {}

std::string WriteWatch::Watch(const std::string& directory) {
  if (!inotify_) inotify_ = UniqueFd(inotify_init1(IN_NONBLOCK | IN_CLOEXEC));
  const int added = inotify_ ? inotify_add_watch(inotify_.get(), directory.c_str(), IN_MODIFY) : -1;
  if (added < 0) return "corrections wait for udevd, as inotify failed: " + LastError();
  if (descriptor_ >= 0 && descriptor_ != added) inotify_rm_watch(inotify_.get(), descriptor_);
  descriptor_ = added;
  if (!watch_) {
    watch_.emplace(loop_, inotify_.get(), [this] {
      // Which file it was does not matter: the light reads them all.
      std::array<char, 4096> events;
      if (read(inotify_.get(), events.data(), events.size()) > 0) on_write_();
    });
  }
  return "";
}

}  // namespace panelguard
