#pragma once

#include <deque>
#include <thread>

#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Runs jobs that may wait for the disk, in order and off the loop's thread. Each gets a thread of
// its own, so an idle daemon has none, and only the loop's thread touches the queue.
class Worker {
 public:
  explicit Worker(EventLoop& loop);

  // Finishes every job, without calling back.
  ~Worker();

  // `done` runs on the loop afterwards, and may read whatever `job` wrote. Either may be empty.
  void Post(std::function<void()> job, std::function<void()> done);

 private:
  struct Task {
    std::function<void()> job;
    std::function<void()> done;
  };

  void StartNext();
  void Finish();

  std::deque<Task> tasks_;  // The first is under way.
  std::thread thread_;
  UniqueFd finished_;
  FdWatch watch_;
};

}  // namespace panelguard
