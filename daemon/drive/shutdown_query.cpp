#include "daemon/drive/shutdown_query.h"

#include <cerrno>
#include <cstdlib>
#include <string_view>

namespace panelguard {

ShutdownQuery::ShutdownQuery(EventLoop& loop, std::function<void(bool)> on_answer)
    : answer_(loop, [this, on_answer = std::move(on_answer)] {
        bus_.reset();
        on_answer(going_down_);
      }) {
  const int result = std::getenv("NOTIFY_SOCKET") != nullptr ? Ask(loop) : -ENOENT;
  // After `poweroff --force`, systemd-shutdown has taken systemd's place and nobody listens.
  going_down_ = result == -ECONNREFUSED;
  answer_.Set(Now() + std::chrono::seconds(result < 0 ? 0 : 5));
}

int ShutdownQuery::Ask(EventLoop& loop) {
  const auto on_reply = [](sd_bus_message* reply, void* data, sd_bus_error* /*error*/) {
    auto* self = static_cast<ShutdownQuery*>(data);
    const char* state = "";
    sd_bus_message_read(reply, "v", "s", &state);
    self->going_down_ = std::string_view(state) == "stopping";
    self->answer_.Set(Now());
    return 0;
  };
  sd_bus* bus = nullptr;
  if (const int error = sd_bus_new(&bus); error < 0) return error;
  bus_.reset(bus);
  // As systemctl does it: by now the system bus may have stopped.
  sd_bus_set_address(bus, "unix:path=/run/systemd/private");
  if (const int error = sd_bus_start(bus); error < 0) return error;
  sd_bus_attach_event(bus, loop.get(), SD_EVENT_PRIORITY_NORMAL);
  return sd_bus_call_method_async(bus, nullptr, nullptr, "/org/freedesktop/systemd1",
                                  "org.freedesktop.DBus.Properties", "Get", on_reply, this, "ss",
                                  "org.freedesktop.systemd1.Manager", "SystemState");
}

}  // namespace panelguard
