#include "clients/auto/panels.h"

#include <algorithm>

#include "dbus/auto_names.h"
#include "system/log.h"

namespace panelguard::automation {
namespace {

using Fields = std::map<std::string, sdbus::Variant>;
using ManagedObjects = std::map<sdbus::ObjectPath, std::map<std::string, Fields>>;

// Longer than any power sequence that a panel file can ask for.
constexpr std::chrono::seconds kLongestSequence{50};

Fields FieldsOf(const Requester::Call& call) {
  Fields fields = {{"off", sdbus::Variant{call.request.off}},
                   {"fade_ms", sdbus::Variant{static_cast<uint32_t>(call.fade.count())}}};
  if (call.request.percent) fields.emplace("percent", *call.request.percent);
  if (call.request.at_most_percent)
    fields.emplace("at_most_percent", *call.request.at_most_percent);
  return fields;
}

}  // namespace

Panels::Panels(sdbus::IConnection& connection, Handlers handlers)
    : connection_(connection),
      handlers_(std::move(handlers)),
      signals_(bus::AddMatch(connection, fmt::format("type='signal',sender='{}'", kBusName),
                             [this](auto&& message) { Guarded([&] { OnSignal(message); }); })),
      daemon_(connection, kBusName, [this] { OnOwner(); }) {}

// A new daemon has none of our requests.
void Panels::OnOwner() {
  remotes_.clear();
  manager_.reset();
  if (daemon_.absent()) return;
  manager_ = bus::Proxy(connection_, daemon_.owner(), kManagerPath);
  List();
}

void Panels::OnSignal(sdbus::Message& message) {
  if (!manager_ || bus::Sender(message) != daemon_.owner()) return;
  const std::string member = message.getMemberName();
  if (member == "Reloading") {
    handlers_.reloaded();
  } else if (member == "InterfacesAdded" || member == "InterfacesRemoved") {
    List();
  } else if (member == "PropertiesChanged") {
    std::string interface;
    Fields changed;
    message >> interface >> changed;
    if (changed.contains("Drive")) List();
  } else if (const auto remote = remotes_.find(message.getPath());
             member == "Overruled" && remote != remotes_.end()) {
    std::string cause;
    double percent = 0;
    message >> cause >> percent;
    OnOverruled(remote->second, cause, percent);
  }
}

void Panels::OnOverruled(Remote& remote, const std::string& cause, double percent) const {
  remote.requester.Resend();
  if (cause == "chosen" || cause == "written") remote.overruled = true;
  if (cause == "chosen") handlers_.chosen(percent);
  if (cause == "lit") handlers_.lit();
}

void Panels::List() {
  manager_->callMethodAsync("GetManagedObjects")
      .onInterface(kObjectManagerInterface)
      .uponReplyInvoke([this](bus::CallError error, ManagedObjects objects) {
        Guarded([&] {
          if (error) {
            log::Warn("cannot list the panels: {}", error->getName());
            // A daemon that has left answers NoReply too, and its leaving ends this.
            if (error->getName().ends_with(".NoReply") || error->getName().ends_with(".Timeout"))
              List();
            return;
          }
          std::erase_if(objects, [](const auto& object) {
            const auto panel = object.second.find(kPanelInterface);
            return panel == object.second.end() ||
                   panel->second.at("Drive").template get<std::string>() == "none";
          });
          std::erase_if(remotes_, [&](const auto& remote) {
            return !objects.contains(sdbus::ObjectPath{remote.first});
          });
          for (auto& [path, interfaces] : objects) {
            Remote& remote = remotes_[path];
            // It may be a new panel on the old one's connector.
            if (remote.proxy) remote.requester.Resend();
            if (!remote.proxy) remote.proxy = bus::Proxy(connection_, daemon_.owner(), path);
            remote.connector = interfaces[kPanelInterface].at("Connector").get<std::string>();
          }
        });
      });
}

Deadline Panels::Follow(const TemporaryRequest& wanted) {
  Deadline due;
  for (auto& [path, remote] : remotes_) {
    // Only now does `wanted` have what was learned from the owner's choice.
    if (std::exchange(remote.overruled, false)) remote.requester.YieldLevel(wanted);
    if (const auto call = remote.requester.Next(wanted, Now())) Send(remote, *call);
    due = Earliest(due, remote.requester.due());
  }
  return due;
}

// The call ends with the proxy, so `remote` outlives the callback.
void Panels::Send(Remote& remote, const Requester::Call& call) {
  const auto on_reply = [&remote, number = ++remote.calls](bus::CallError error) {
    if (number != remote.calls) return;
    if (!error) return remote.requester.Succeeded();
    remote.requester.Failed(error->getName().ends_with(".NotSupported"), error->getMessage(),
                            Now());
  };
  if (call.request == TemporaryRequest()) {
    remote.proxy->callMethodAsync("Release")
        .onInterface(kTemporaryInterface)
        .withTimeout(kLongestSequence)
        .uponReplyInvoke(on_reply);
  } else {
    remote.proxy->callMethodAsync("Request")
        .onInterface(kTemporaryInterface)
        .withTimeout(kLongestSequence)
        .withArguments(FieldsOf(call))
        .uponReplyInvoke(on_reply);
  }
}

bool Panels::Any(bool (Requester::*is)() const) const {
  return std::ranges::any_of(
      remotes_, [&](const auto& entry) { return std::invoke(is, entry.second.requester); });
}

}  // namespace panelguard::automation
