#include "daemon/gate/bell.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>

#include <future>
#include <system_error>
#include <utility>

#include "lib/base/clock.h"

namespace panelguard::gate {
namespace {

// Keeps the touch out of the writer's way, and a fade from waking a bar for every frame.
constexpr Millis kBellDelay{40};

}  // namespace

Bell::Bell() {
  std::promise<int> unshared;
  auto result = unshared.get_future();
  // Killed in the middle of a touch, the thread waits for /dev/fuse to close. If it shared our
  // descriptors, it would be holding that open itself.
  thread_ = std::jthread([this, told = std::move(unshared)](const std::stop_token& stop) mutable {
    told.set_value(unshare(CLONE_FILES) == 0 ? 0 : errno);
    Run(stop);
  });
  if (const int error = result.get())
    throw std::system_error(error, std::generic_category(), "cannot unshare descriptors");
}

void Bell::Ring(const std::string& path) {
  const std::scoped_lock lock(mutex_);
  if (paths_.insert(path).second) rung_.notify_one();
}

void Bell::Run(const std::stop_token& stop) {
  // A change of the modification time alone counts as IN_MODIFY, not as IN_ATTRIB.
  const timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_nsec = UTIME_NOW}};
  std::unique_lock lock(mutex_);
  while (rung_.wait(lock, stop, [this] { return !paths_.empty(); })) {
    lock.unlock();
    std::this_thread::sleep_for(kBellDelay);
    lock.lock();
    const auto paths = std::exchange(paths_, {});
    lock.unlock();
    for (const std::string& path : paths) (void)utimensat(AT_FDCWD, path.c_str(), times, 0);
    lock.lock();
  }
}

}  // namespace panelguard::gate
