#pragma once

#include <functional>
#include <set>

#include "dbus/names.h"
#include "dbus/sdbus.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Tells when certain callers leave the bus. Only the constructor waits for the bus.
//
// sdbus-c++ 1.2 waits in each addMatch(). So one handler takes every change of owner, its own rule
// is withdrawn at once, and the bus is given a rule for each caller by an ordinary call. No other
// program's coming and going wakes us.
class Callers {
 public:
  Callers(EventLoop& loop, sdbus::IConnection& connection,
          std::function<void(const std::string& caller)> on_left)
      : on_left_(std::move(on_left)),
        sweep_(loop, [this] { Sweep(); }),
        bus_(bus::Proxy(connection, kBusDriver, kBusDriverPath)),
        handler_(bus::AddMatch(connection, bus::kAnyOwnerRule, [this](auto&& message) {
          Guarded([&] {
            // Anyone can send us a signal directly, whatever the rule says.
            if (bus::Sender(message) != kBusDriver) return;
            std::string name;
            message >> name;
            Lose(name);  // A unique name changes its owner only by leaving.
          });
        })) {
    Call("RemoveMatch", bus::kAnyOwnerRule, "");
  }

  // Also notices a caller that has left already. Throws sdbus::Error if there are too many.
  void Add(const std::string& caller) {
    constexpr size_t kMost = 64;
    if (!watched_.contains(caller) && watched_.size() >= kMost)
      throw bus::StandardError("LimitsExceeded", "64 other callers have a request standing");
    Watch(caller);
  }

  void Remove(const std::string& caller) {
    if (watched_.erase(caller) > 0) Call("RemoveMatch", bus::OwnerRule(caller), "");
  }

  // For an owner that keeps the list, and its limit, itself.
  void Replace(const std::set<std::string>& callers) {
    for (const std::string& caller : std::set(watched_)) {
      if (!callers.contains(caller)) Remove(caller);
    }
    for (const std::string& caller : callers) Watch(caller);
  }

 private:
  void Watch(const std::string& caller) {
    if (!watched_.insert(caller).second) return;
    Call("AddMatch", bus::OwnerRule(caller), caller);
    Call("GetNameOwner", caller, caller);
  }

  // A caller that cannot be watched counts as gone, so that nothing of its is kept for ever.
  void Call(const char* method, const std::string& argument, const std::string& lost_on_error) {
    bus_->callMethodAsync(method)
        .onInterface(kBusDriver)
        .withArguments(argument)
        .uponReplyInvoke([this, lost_on_error](bus::CallError error) {
          if (error) Lose(lost_on_error);
        });
  }

  void Lose(const std::string& caller) {
    if (!watched_.contains(caller)) return;
    gone_.insert(caller);
    sweep_.Set(Now());
  }

  void Sweep() {
    for (const std::string& caller : std::exchange(gone_, {})) {
      Guarded([&] { Remove(caller); });
      Guarded([&] { on_left_(caller); });
    }
  }

  std::function<void(const std::string&)> on_left_;
  std::set<std::string> watched_;
  std::set<std::string> gone_;
  Timer sweep_;
  std::unique_ptr<sdbus::IProxy> bus_;
  sdbus::Slot handler_;
};

}  // namespace panelguard
