#include "daemon/bus/logind.h"

#include "dbus/names.h"
#include "system/log.h"

namespace panelguard {
namespace {

constexpr const char* kName = "org.freedesktop.login1";
constexpr const char* kInterface = "org.freedesktop.login1.Manager";

}  // namespace

// Anyone can send us a signal directly, and a match rule does not stop that. A false
// PrepareForSleep would darken the screen, so each sender is checked.
Logind::Logind(sdbus::IConnection& connection, Service& service)
    : service_(service),
      bus_(bus::Proxy(connection, kBusDriver, kBusDriverPath)),
      logind_(bus::Proxy(connection, kName, "/org/freedesktop/login1")) {
  matches_.push_back(bus::AddMatch(connection, bus::OwnerRule(kName), [this](auto&& message) {
    Guarded([&] {
      if (bus::Sender(message) != kBusDriver) return;
      std::string name;
      std::string old_owner;
      std::string new_owner;
      message >> name >> old_owner >> new_owner;
      SetOwner(new_owner);
    });
  }));
  for (const bool shutdown : {false, true}) {
    const std::string rule =
        fmt::format("type='signal',sender='{}',interface='{}',member='{}'", kName, kInterface,
                    shutdown ? "PrepareForShutdown" : "PrepareForSleep");
    matches_.push_back(bus::AddMatch(connection, rule, [this, shutdown](auto&& message) {
      Guarded([&] {
        if (bus::Sender(message) != owner_) return;
        bool starting = false;
        message >> starting;
        Prepare(starting, shutdown);
      });
    }));
  }
  bus_->callMethodAsync("GetNameOwner")
      .onInterface(kBusDriver)
      .withArguments(std::string(kName))
      .uponReplyInvoke([this](bus::CallError error, const std::string& owner) {
        if (!error) Guarded([&] { SetOwner(owner); });
      });
}

Logind::~Logind() {
  Guarded([this] { Abandon(); });
}

void Logind::SetOwner(const std::string& owner) {
  if (owner == owner_) return;
  owner_ = owner;
  Abandon();
  if (!owner_.empty()) Inhibit();
}

// Nobody is left to announce the end of this sleep.
void Logind::Abandon() {
  if (std::exchange(preparing_, false) && !service_.shutting_down()) service_.Wake();
}

void Logind::Inhibit() {
  logind_->callMethodAsync("Inhibit")
      .onInterface(kInterface)
      .withArguments(std::string("sleep:shutdown"), std::string("panelguard"),
                     std::string("Power the panel down in order"), std::string("delay"))
      .uponReplyInvoke([this](bus::CallError error, sdbus::UnixFd lock) {
        if (error) log::Warn("logind gave no delay lock: {}", error->getName());
        lock_ = std::move(lock);
        ReleaseIfAtRest();
      });
}

void Logind::Prepare(bool starting, bool shutdown) {
  preparing_ = false;
  if (starting) {
    service_.Sleep(shutdown);
    preparing_ = true;
    ReleaseIfAtRest();
  } else {
    service_.Wake();
    Inhibit();
  }
}

void Logind::ReleaseIfAtRest() {
  if (preparing_ && service_.AtRest()) lock_ = sdbus::UnixFd();
}

}  // namespace panelguard
