#include "daemon/bus/authority.h"

#include <fmt/core.h>

#include "dbus/names.h"
#include "system/loop/event_loop.h"

namespace panelguard {
namespace {

constexpr size_t kMostWaiting = 256;
constexpr std::chrono::seconds kQuietTimeout{10};
constexpr std::chrono::seconds kPromptTimeout{120};

using Details = std::map<std::string, std::string>;
using Answer =
    sdbus::Struct<bool, bool, Details>;  // Authorized, could be with a password, details.

sdbus::Error Refusal(Action action, const std::string& reason) {
  return bus::StandardError("AccessDenied",
                            fmt::format("{} is not allowed: {}", action.id, reason));
}

}  // namespace

Authority::Authority(sdbus::IConnection& connection)
    : bus_(bus::Proxy(connection, kBusDriver, kBusDriverPath)),
      polkit_(bus::Proxy(connection, "org.freedesktop.PolicyKit1",
                         "/org/freedesktop/PolicyKit1/Authority")) {}

void Authority::Check(const std::string& caller, Action action, Decided decided) {
  if (!caller.empty() && caller == last_root_) {
    decided(nullptr);
    return;
  }
  auto& queue = waiting_[caller];
  if (queue.size() >= kMostWaiting) {
    const auto refusal =
        bus::StandardError("LimitsExceeded", "too many requests await authorization");
    decided(&refusal);
    return;
  }
  queue.push_back({action, std::move(decided)});
  if (queue.size() == 1) AskUser(caller);
}

// The library's own getCredsUid() would block on the same call.
void Authority::AskUser(const std::string& caller) {
  bus_->callMethodAsync("GetConnectionUnixUser")
      .onInterface(kBusDriver)
      .withArguments(caller)
      .uponReplyInvoke([this, caller](bus::CallError error, uint32_t uid) {
        Guarded([&] {
          if (error) {
            const auto refusal = bus::StandardError("AccessDenied", "the caller has left the bus");
            DecideAll(caller, &refusal);
          } else if (uid == 0) {
            last_root_ = caller;
            DecideAll(caller, nullptr);
          } else {
            AskPolkit(caller);
          }
        });
      });
}

void Authority::AskPolkit(const std::string& caller) {
  const Action action = waiting_.at(caller).front().action;
  const std::map<std::string, sdbus::Variant> name = {{"name", sdbus::Variant{caller}}};
  const uint32_t allow_interaction = action.may_prompt ? 1 : 0;
  polkit_->callMethodAsync("CheckAuthorization")
      .onInterface("org.freedesktop.PolicyKit1.Authority")
      .withTimeout(action.may_prompt ? kPromptTimeout : kQuietTimeout)
      .withArguments(sdbus::make_struct(std::string("system-bus-name"), name),
                     std::string(action.id), Details(), allow_interaction, std::string())
      .uponReplyInvoke([this, caller, action](bus::CallError error, const Answer& answer) {
        Guarded([&] {
          if (error) {
            // The rest would each wait as long for the same silence.
            const auto refusal =
                Refusal(action, "polkit gave no answer, so only root may make changes");
            DecideAll(caller, &refusal);
            return;
          }
          auto& queue = waiting_.at(caller);
          const auto refusal =
              Refusal(action, action.may_prompt ? "it needs an administrator; try sudo"
                                                : "it needs an active local session, or root");
          queue.front().decided(std::get<0>(answer) ? nullptr : &refusal);
          queue.pop_front();
          if (queue.empty()) {
            waiting_.erase(caller);
          } else {
            AskPolkit(caller);
          }
        });
      });
}

void Authority::DecideAll(const std::string& caller, const sdbus::Error* refusal) {
  const auto node = waiting_.extract(caller);
  for (const Request& request : node.mapped()) request.decided(refusal);
}

}  // namespace panelguard
