#pragma once

#include <functional>
#include <map>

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

// Callers that are owed something until they leave the bus. Each has a rule of its own, so that no
// other program's coming and going wakes us.
class Callers {
 public:
  Callers(EventLoop& loop, sdbus::IConnection& connection,
          std::function<void(const std::string& caller)> on_left)
      : connection_(connection), on_left_(std::move(on_left)), sweep_(loop, [this] { Sweep(); }) {}

  // Also notices a caller that has left already. Throws sdbus::Error if there are too many.
  void Add(const std::string& caller) {
    constexpr size_t kMost = 64;
    if (!watches_.contains(caller) && watches_.size() >= kMost)
      throw bus::StandardError("LimitsExceeded", "64 other callers have a request standing");
    watches_.try_emplace(caller, connection_, caller, [this] { sweep_.Set(Now()); });
  }

  void Remove(const std::string& caller) { watches_.erase(caller); }
  bool empty() const { return watches_.empty(); }

 private:
  void Sweep() {
    std::vector<std::string> gone;
    for (const auto& [caller, watch] : watches_) {
      if (watch.absent()) gone.push_back(caller);
    }
    for (const std::string& caller : gone) {
      Remove(caller);
      Guarded([&] { on_left_(caller); });
    }
  }

  sdbus::IConnection& connection_;
  std::function<void(const std::string&)> on_left_;
  std::map<std::string, NameWatch> watches_;
  Timer sweep_;
};

}  // namespace panelguard
