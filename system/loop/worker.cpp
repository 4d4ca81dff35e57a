#include "system/loop/worker.h"

#include <sys/eventfd.h>

namespace panelguard {

Worker::Worker(EventLoop& loop)
    : finished_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      watch_(loop, finished_.get(), [this] { Finish(); }) {}

Worker::~Worker() {
  if (thread_.joinable()) thread_.join();
  for (const Task& task : tasks_) {
    if (task.job) Guarded(task.job);
  }
}

void Worker::Post(std::function<void()> job, std::function<void()> done) {
  tasks_.push_back({std::move(job), std::move(done)});
  if (tasks_.size() == 1) StartNext();
}

void Worker::StartNext() {
  // A deque keeps its elements in place as it grows.
  const auto run = [&task = tasks_.front(), fd = finished_.get()] {
    if (task.job) Guarded(std::exchange(task.job, nullptr));
    eventfd_write(fd, 1);
  };
  try {
    thread_ = std::thread(run);
  } catch (const std::system_error&) {
    run();  // Late is better than never.
  }
}

void Worker::Finish() {
  if (eventfd_t count = 0; eventfd_read(finished_.get(), &count) != 0) return;
  if (thread_.joinable()) thread_.join();
  const std::function<void()> done = std::move(tasks_.front().done);
  tasks_.pop_front();
  if (!tasks_.empty()) StartNext();
  if (done) done();
}

}  // namespace panelguard
