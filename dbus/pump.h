#pragma once

#include "dbus/sdbus.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Drives an sdbus-c++ connection from our event loop, one message a turn and with rests under a
// flood. A correction then mostly finds the loop idle, and otherwise waits for one message.
class BusPump {
 public:
  BusPump(EventLoop& loop, sdbus::IConnection& connection, std::function<void()> on_lost);

 private:
  void Process();
  void Rearm();
  void Lose();

  sdbus::IConnection& connection_;
  std::function<void()> on_lost_;
  bool lost_ = false;
  TimePoint spent_until_;
  FdWatch socket_;
  std::optional<FdWatch> wake_;
  Timer timeout_;
  AfterEvents after_events_;
};

}  // namespace panelguard
