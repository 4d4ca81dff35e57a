#include "dbus/authority.h"

#include <fmt/core.h>
#include <grp.h>

#include <algorithm>
#include <cstdio>

#include "dbus/names.h"
#include "system/loop/event_loop.h"

namespace panelguard {
namespace {

constexpr size_t kMostWaiting = 256;
constexpr std::chrono::seconds kQuietTimeout{10};
constexpr std::chrono::seconds kPromptTimeout{120};

using Credentials = std::map<std::string, sdbus::Variant>;
using Details = std::map<std::string, std::string>;
using Answer =
    sdbus::Struct<bool, bool, Details>;  // Authorized, could be with a password, details.

sdbus::Error Refusal(Action action, bool polkit_answered) {
  std::string needs = polkit_answered ? "an administrator; try sudo" : "root; try sudo";
  if (!action.may_prompt) {
    needs = fmt::format(
        "{}root or the group panelguard; to join that, run 'sudo usermod -aG panelguard USER' and "
        "log in again",
        polkit_answered ? "an active local session, " : "");
  }
  return bus::StandardError(
      "AccessDenied", fmt::format("{} is not allowed: {}it needs {}", action.id,
                                  polkit_answered ? "" : "polkit gave no answer, so ", needs));
}

int CloseFile(FILE* file) { return fclose(file); }

// From the file, since getgrnam() may wait for another process.
std::optional<gid_t> GroupId() {
  const Owned<FILE, CloseFile> file(fopen("/etc/group", "re"));
  while (const group* entry = file ? fgetgrent(file.get()) : nullptr) {
    if (std::string_view(entry->gr_name) == "panelguard") return entry->gr_gid;
  }
  return std::nullopt;
}

template <typename Value>
std::optional<Value> Credential(const Credentials& credentials, const char* key) {
  const auto found = credentials.find(key);
  if (found == credentials.end() || !found->second.containsValueOfType<Value>())
    return std::nullopt;
  return found->second.get<Value>();
}

// By the process's own groups. A polkit rule would miss a unit's SupplementaryGroups=, and many a
// kiosk has no polkit.
bool InGroup(const Credentials& credentials) {
  const auto groups = Credential<std::vector<uint32_t>>(credentials, "UnixGroupIDs");
  const auto id = GroupId();
  return groups && id && std::ranges::count(*groups, *id) > 0;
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
  bus_->callMethodAsync("GetConnectionCredentials")
      .onInterface(kBusDriver)
      .withArguments(caller)
      .uponReplyInvoke([this, caller](bus::CallError error, const Credentials& credentials) {
        Guarded([&] {
          if (error) {
            const auto refusal = bus::StandardError("AccessDenied", "the caller has left the bus");
            DecideAll(caller, &refusal);
          } else if (Credential<uint32_t>(credentials, "UnixUserID") == 0U) {
            last_root_ = caller;
            DecideAll(caller, nullptr);
          } else {
            DecideInTurn(caller, InGroup(credentials));
          }
        });
      });
}

void Authority::DecideInTurn(const std::string& caller, bool in_group) {
  auto& queue = waiting_.at(caller);
  for (; !queue.empty(); queue.pop_front()) {
    if (!in_group || queue.front().action.may_prompt) return AskPolkit(caller, in_group);
    queue.front().decided(nullptr);
  }
  waiting_.erase(caller);
}

void Authority::AskPolkit(const std::string& caller, bool in_group) {
  const Action action = waiting_.at(caller).front().action;
  const std::map<std::string, sdbus::Variant> name = {{"name", sdbus::Variant{caller}}};
  const uint32_t allow_interaction = action.may_prompt ? 1 : 0;
  polkit_->callMethodAsync("CheckAuthorization")
      .onInterface("org.freedesktop.PolicyKit1.Authority")
      .withTimeout(action.may_prompt ? kPromptTimeout : kQuietTimeout)
      .withArguments(sdbus::make_struct(std::string("system-bus-name"), name),
                     std::string(action.id), Details(), allow_interaction, std::string())
      .uponReplyInvoke(
          [this, caller, action, in_group](bus::CallError error, const Answer& answer) {
            Guarded([&] {
              const auto refusal = Refusal(action, !error);
              // The rest would each wait as long for the same silence.
              if (error && !in_group) return DecideAll(caller, &refusal);
              auto& queue = waiting_.at(caller);
              queue.front().decided(!error && std::get<0>(answer) ? nullptr : &refusal);
              queue.pop_front();
              DecideInTurn(caller, in_group);
            });
          });
}

void Authority::DecideAll(const std::string& caller, const sdbus::Error* refusal) {
  const auto node = waiting_.extract(caller);
  for (const Request& request : node.mapped()) request.decided(refusal);
}

}  // namespace panelguard
