#include "daemon/systemd_call.h"

#include <cerrno>
#include <cstdlib>

namespace panelguard {

SystemdCall::SystemdCall(EventLoop& loop, const Method& method,
                         std::function<void(const Answer&)> on_answer)
    : end_(loop, [this, on_answer = std::move(on_answer)] {
        bus_.reset();
        waiting_ = false;
        on_answer(answer_);
      }) {
  const int result = std::getenv("NOTIFY_SOCKET") != nullptr ? Send(loop, method) : -ENOENT;
  answer_.nobody_listens = result == -ECONNREFUSED;
  end_.Set(Now() + std::chrono::seconds(result < 0 ? 0 : 5));
}

int SystemdCall::Send(EventLoop& loop, const Method& method) {
  const auto on_reply = [](sd_bus_message* reply, void* data, sd_bus_error* /*error*/) {
    auto* self = static_cast<SystemdCall*>(data);
    const char* property = "";
    sd_bus_message_read(reply, "v", "s", &property);
    self->answer_.property = property;
    self->end_.Set(Now());
    return 0;
  };
  sd_bus* bus = nullptr;
  if (const int error = sd_bus_new(&bus); error < 0) return error;
  bus_.reset(bus);
  sd_bus_set_address(bus, "unix:path=/run/systemd/private");
  if (const int error = sd_bus_start(bus); error < 0) return error;
  sd_bus_attach_event(bus, loop.get(), SD_EVENT_PRIORITY_NORMAL);

  sd_bus_message* call = nullptr;
  if (const int error = sd_bus_message_new_method_call(
          bus, &call, nullptr, "/org/freedesktop/systemd1", method.interface, method.name);
      error < 0)
    return error;
  const Owned<sd_bus_message, sd_bus_message_unref> owned_call(call);
  for (const char* argument : method.arguments) sd_bus_message_append(call, "s", argument);
  return sd_bus_call_async(bus, nullptr, call, on_reply, this, 0);
}

}  // namespace panelguard
