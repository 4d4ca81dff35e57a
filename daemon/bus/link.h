#pragma once

#include <systemd/sd-bus.h>

#include <memory>

#include "daemon/service.h"
#include "system/loop/event_loop.h"

namespace panelguard {

class BusSession;

// Puts the service on the system bus whenever there is one.
class BusLink {
 public:
  BusLink(EventLoop& loop, Service& service);
  ~BusLink();

 private:
  void Advance();
  void Probe();
  void Connect();
  void RetryLater();

  EventLoop& loop_;
  Service& service_;
  Owned<sd_bus, sd_bus_close_unref> probe_;
  bool bus_answered_ = false;
  std::unique_ptr<BusSession> session_;
  Millis retry_after_;
  Timer timer_;  // Connections are made and dropped here, never inside their own callbacks.
};

}  // namespace panelguard
