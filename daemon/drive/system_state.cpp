#include "daemon/drive/system_state.h"

#include <systemd/sd-bus.h>

#include <cerrno>
#include <cstdlib>
#include <string_view>

#include "system/owned.h"

namespace panelguard {

bool SystemIsGoingDown() {
  constexpr uint64_t kTimeoutUs = 5'000'000;
  sd_bus* bus = nullptr;
  if (std::getenv("NOTIFY_SOCKET") == nullptr || sd_bus_new(&bus) < 0) return false;
  const Owned<sd_bus, sd_bus_close_unref> owned_bus(bus);
  sd_bus_set_method_call_timeout(bus, kTimeoutUs);
  // As systemctl does it: by now the system bus may have stopped.
  sd_bus_set_address(bus, "unix:path=/run/systemd/private");
  // After `poweroff --force`, systemd-shutdown has taken systemd's place and nobody listens.
  if (const int error = sd_bus_start(bus); error < 0) return error == -ECONNREFUSED;

  char* state = nullptr;
  sd_bus_get_property_string(bus, nullptr, "/org/freedesktop/systemd1",
                             "org.freedesktop.systemd1.Manager", "SystemState", nullptr, &state);
  const Owned<char, free> owned_state(state);
  return state != nullptr && std::string_view(state) == "stopping";
}

}  // namespace panelguard
