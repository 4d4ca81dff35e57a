#pragma once

#include <systemd/sd-bus.h>

#include <vector>

#include "system/loop/event_loop.h"

namespace panelguard {

// One call to systemd's manager. As systemctl does it, this needs no system bus.
class SystemdCall {
 public:
  static constexpr const char* kManager = "org.freedesktop.systemd1.Manager";

  struct Method {
    const char* interface;
    const char* name;
    std::vector<const char*> arguments;
  };

  struct Answer {
    bool nobody_listens = false;
    std::string property;  // Empty unless the reply is a property that holds a string.
  };

  // `on_answer` is called once, from the loop, even if systemd is absent or does not reply.
  SystemdCall(EventLoop& loop, const Method& method, std::function<void(const Answer&)> on_answer);

  bool waiting() const { return waiting_; }

 private:
  int Send(EventLoop& loop, const Method& method);

  bool waiting_ = true;
  Answer answer_;
  Timer end_;
  Owned<sd_bus, sd_bus_close_unref> bus_;
};

}  // namespace panelguard
