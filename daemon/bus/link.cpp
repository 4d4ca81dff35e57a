#include "daemon/bus/link.h"

#include "daemon/bus/session.h"
#include "dbus/names.h"
#include "system/log.h"

namespace panelguard {
namespace {

constexpr Millis kFirstRetry{100};
constexpr Millis kLongestRetry{5000};

}  // namespace

BusLink::BusLink(EventLoop& loop, Service& service)
    : loop_(loop),
      service_(service),
      retry_after_(kFirstRetry),
      timer_(loop, [this] { Advance(); }) {
  timer_.Set(Now());
}

BusLink::~BusLink() = default;

void BusLink::Advance() {
  if (session_) log::Warn("lost the system bus; the limits still hold");
  session_.reset();
  probe_.reset();
  if (std::exchange(bus_answered_, false)) {
    Connect();
  } else {
    Probe();
  }
}

// sdbus-c++ blocks while it connects, for over a minute if the socket is there and the bus behind
// it is not. So a bare sd-bus connection, which does not block, waits for the bus to answer.
void BusLink::Probe() {
  const auto on_reply = [](sd_bus_message* reply, void* data, sd_bus_error* /*error*/) {
    auto* self = static_cast<BusLink*>(data);
    self->bus_answered_ = sd_bus_message_is_method_error(reply, nullptr) == 0;
    if (self->bus_answered_) {
      self->timer_.Set(Now());
    } else {
      self->RetryLater();
    }
    return 0;
  };
  const char* address = secure_getenv("DBUS_SYSTEM_BUS_ADDRESS");
  sd_bus* bus = nullptr;
  sd_bus_new(&bus);
  probe_.reset(bus);
  // With watch_bind a missing socket is awaited with inotify, which costs no wake-ups.
  if (sd_bus_set_address(
          bus, address != nullptr ? address : "unix:path=/run/dbus/system_bus_socket") < 0 ||
      sd_bus_set_bus_client(bus, 1) < 0 || sd_bus_set_watch_bind(bus, 1) < 0 ||
      sd_bus_start(bus) < 0 ||
      sd_bus_attach_event(bus, loop_.get(), SD_EVENT_PRIORITY_NORMAL) < 0 ||
      sd_bus_call_method_async(bus, nullptr, kBusDriver, kBusDriverPath, kBusDriver, "GetId",
                               on_reply, this, "") < 0) {
    probe_.reset();
    RetryLater();
  }
}

void BusLink::Connect() {
  try {
    session_ = std::make_unique<BusSession>(loop_, service_, [this] { timer_.Set(Now()); });
    retry_after_ = kFirstRetry;
    log::Info("on the system bus as {}", kBusName);
  } catch (const std::exception& error) {
    if (retry_after_ < kLongestRetry) log::Warn("cannot join the system bus: {}", error.what());
    RetryLater();
  }
}

void BusLink::RetryLater() {
  timer_.Set(Now() + retry_after_);
  retry_after_ = std::min(retry_after_ * 2, kLongestRetry);
}

}  // namespace panelguard
