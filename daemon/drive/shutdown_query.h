#pragma once

#include <systemd/sd-bus.h>

#include "system/loop/event_loop.h"

namespace panelguard {

// Asks systemd whether the whole machine is on its way down, and not only this service. logind
// announces only the shutdowns that go through it.
class ShutdownQuery {
 public:
  // Called once, from the loop, and with false if systemd does not say.
  ShutdownQuery(EventLoop& loop, std::function<void(bool going_down)> on_answer);

 private:
  int Ask(EventLoop& loop);

  bool going_down_ = false;
  Timer answer_;
  Owned<sd_bus, sd_bus_close_unref> bus_;
};

}  // namespace panelguard
