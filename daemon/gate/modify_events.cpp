#include "daemon/gate/modify_events.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include <future>
#include <system_error>
#include <utility>

#include "lib/base/clock.h"

namespace panelguard::gate {
namespace {

// Keeps the touch out of the writer's way, and a fade from waking a bar for every frame.
constexpr Millis kTouchDelay{40};

}  // namespace

ModifyEvents::ModifyEvents() {
  std::promise<int> unshared;
  auto result = unshared.get_future();
  // Killed in the middle of a touch, the thread waits for /dev/fuse to close. If it shared our
  // descriptors, it would be holding that open itself.
  thread_ = std::jthread([this, told = std::move(unshared)](const std::stop_token& stop) mutable {
    const bool own_table = unshare(CLONE_FILES) == 0;
    told.set_value(own_table ? 0 : errno);
    if (own_table) closefrom(STDERR_FILENO + 1);
    Run(stop);
  });
  if (const int error = result.get())
    throw std::system_error(error, std::generic_category(), "cannot unshare descriptors");
}

void ModifyEvents::Raise(const std::string& path) {
  const std::scoped_lock lock(mutex_);
  if (paths_.insert(path).second) raised_.notify_one();
}

void ModifyEvents::Run(const std::stop_token& stop) {
  // A change of the modification time alone counts as IN_MODIFY, not as IN_ATTRIB.
  const timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_nsec = UTIME_NOW}};
  std::unique_lock lock(mutex_);
  while (raised_.wait(lock, stop, [this] { return !paths_.empty(); })) {
    lock.unlock();
    std::this_thread::sleep_for(kTouchDelay);
    lock.lock();
    const auto paths = std::exchange(paths_, {});
    lock.unlock();
    for (const std::string& path : paths) (void)utimensat(AT_FDCWD, path.c_str(), times, 0);
    lock.lock();
  }
}

}  // namespace panelguard::gate
