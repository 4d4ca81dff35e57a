#pragma once

#include <functional>
#include <memory>

#include "system/loop/event_loop.h"

namespace panelguard {

// Tells, a moment later, that some program has made a request of the gate. The word comes from the
// kernel, so it comes however stuck the gate is.
class GateAlarm {
 public:
  GateAlarm(EventLoop& loop, std::function<void()> on_request);
  GateAlarm(const GateAlarm&) = delete;
  GateAlarm& operator=(const GateAlarm&) = delete;
  ~GateAlarm();

 private:
  class Signal;  // A process has only the one, so all alarms share it.

  std::function<void()> on_request_;
  std::shared_ptr<Signal> signal_;
};

}  // namespace panelguard
