#pragma once

#include <condition_variable>
#include <mutex>
#include <set>
#include <string>
#include <thread>

namespace panelguard::gate {

// Raises inotify's IN_MODIFY on the gate's files. FUSE has no call for that, so a file is touched
// instead, by a thread of its own: the touch is a request that the main thread has to answer.
class ModifyEvents {
 public:
  // Must be made after signals are blocked.
  ModifyEvents();

  void Raise(const std::string& path);

 private:
  void Run(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any raised_;
  std::set<std::string> paths_;
  std::jthread thread_;
};

}  // namespace panelguard::gate
