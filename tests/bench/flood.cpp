// Usage: flood COUNT read|mixed
// Makes COUNT calls to eDP-1 as fast as the daemon answers, and prints how many succeeded.

#include <systemd/sd-bus.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "dbus/names.h"

namespace {

using namespace panelguard;

struct Tally {
  long answered = 0;
  long succeeded = 0;
};

int OnReply(sd_bus_message* reply, void* data, sd_bus_error* /*error*/) {
  auto* tally = static_cast<Tally*>(data);
  ++tally->answered;
  if (sd_bus_message_is_method_error(reply, nullptr) == 0) ++tally->succeeded;
  return 0;
}

int Send(sd_bus* bus, long kind, long number, Tally& tally) {
  const auto call = [&](const char* interface, const char* method, auto... arguments) {
    return sd_bus_call_method_async(bus, nullptr, kBusName, "/org/panelguard1/panel/eDP_1",
                                    interface, method, OnReply, &tally, arguments...);
  };
  switch (kind) {
    case 1:
      return call(kPanelInterface, "SetBrightness", "u", static_cast<uint32_t>(number % 300));
    case 2:
      return call(kPanelInterface, "SetPercent", "du", 50.0, 100U);
    case 3:
      return call(kPanelInterface, "Audit", "");
    case 4:
      return call(kPanelInterface, "SetPower", "b", 1);
    case 5:
      return call(kPanelInterface, "SetPwmFrequency", "u", 0U);
    case 6:
      return call(kPanelInterface, "GetSpec", "");
    default:
      return call(kPropertiesInterface, "GetAll", "s", kPanelInterface);
  }
}

}  // namespace

int main(int argc, char** argv) {
  constexpr long kInFlight = 100;  // The system bus allows 128.
  sd_bus* bus = nullptr;
  if (argc != 3 || sd_bus_open_system(&bus) < 0) return 2;
  const long count = strtol(argv[1], nullptr, 10);
  const bool mixed = std::string_view(argv[2]) == "mixed";
  Tally tally;
  for (long sent = 0; tally.answered < count;) {
    for (; sent < count && sent - tally.answered < kInFlight; ++sent) {
      if (Send(bus, mixed ? sent % 16 : 0, sent, tally) < 0) return 1;
    }
    const int processed = sd_bus_process(bus, nullptr);
    if (processed < 0 || (processed == 0 && sd_bus_wait(bus, UINT64_MAX) < 0)) return 1;
  }
  sd_bus_flush_close_unref(bus);
  return std::printf("%ld\n", tally.succeeded) < 0 ? 1 : 0;
}
