#pragma once

#include <functional>

#include "dbus/names.h"
#include "dbus/sdbus.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Who owns a name on the bus. Calls to the owner, unlike calls to the name, start no service.
class NameWatch {
 public:
  // `on_change` runs for the first answer and for each change, and must not destroy the watch.
  NameWatch(sdbus::IConnection& connection, const std::string& name,
            std::function<void()> on_change)
      : on_change_(std::move(on_change)),
        bus_(bus::Proxy(connection, kBusDriver, kBusDriverPath)),
        match_(bus::AddMatch(connection, bus::OwnerRule(name), [this](auto&& message) {
          Guarded([&] {
            // Anyone can send us a signal directly, whatever the rule says.
            if (bus::Sender(message) != kBusDriver) return;
            std::string ignored;
            std::string owner;
            message >> ignored >> ignored >> owner;
            Set(owner);
          });
        })) {
    bus_->callMethodAsync("GetNameOwner")
        .onInterface(kBusDriver)
        .withArguments(name)
        .uponReplyInvoke([this](bus::CallError error, const std::string& owner) {
          Guarded([&] { Set(error ? "" : owner); });
        });
  }

  // Empty while there is none, and before the first answer.
  std::string owner() const { return owner_.value_or(""); }
  bool absent() const { return owner_ == ""; }

 private:
  void Set(const std::string& owner) {
    if (std::exchange(owner_, owner) != owner) on_change_();
  }

  std::function<void()> on_change_;
  std::optional<std::string> owner_;
  std::unique_ptr<sdbus::IProxy> bus_;
  sdbus::Slot match_;
};

}  // namespace panelguard
