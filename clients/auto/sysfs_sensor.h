#pragma once

#include <mutex>
#include <thread>

#include "lib/auto/sensors.h"
#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard::automation {

using OnReading = std::function<void(const Reading&)>;

// Polls a light sensor in sysfs, on a thread of its own: a read can take a quarter of a second,
// and a waking touch must not wait for it.
class SysfsSensor {
 public:
  // An empty `name` takes any. `on_reading` runs on the loop, for each change.
  SysfsSensor(EventLoop& loop, std::string name, OnReading on_reading);

 private:
  void Poll(const std::stop_token& stop);
  void Deliver();

  const std::string name_;
  OnReading on_reading_;
  std::mutex mutex_;
  Reading reading_;  // Under the mutex.
  UniqueFd ready_;
  FdWatch watch_;
  std::jthread thread_;  // Last, so that it stops first.
};

}  // namespace panelguard::automation
