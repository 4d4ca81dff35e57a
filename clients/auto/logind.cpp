#include "clients/auto/logind.h"

#include <fmt/core.h>

#include <algorithm>

#include "dbus/logind_names.h"
#include "lib/base/text.h"

namespace panelguard::automation {
namespace {

// What, who, why, mode, user and process.
using Inhibitor =
    sdbus::Struct<std::string, std::string, std::string, std::string, uint32_t, uint32_t>;

bool NamesIdle(const std::string& what) { return std::ranges::count(Split(what, ":"), "idle") > 0; }

}  // namespace

Logind::Logind(sdbus::IConnection& connection, std::function<void()> on_resume)
    : connection_(connection),
      on_resume_(std::move(on_resume)),
      signals_(bus::AddMatch(
          connection, fmt::format("type='signal',sender='{}',path='{}'", kLogindName, kLogindPath),
          [this](auto&& message) { Guarded([&] { OnSignal(message); }); })),
      service_(connection, kLogindName, [this] { OnOwner(); }) {}

// The proxy stays, so that no question goes unanswered.
void Logind::OnOwner() {
  idle_inhibitors_.clear();
  if (service_.absent()) return;
  if (!proxy_) proxy_ = bus::Proxy(connection_, kLogindName, kLogindPath);
  ListInhibitors(false);
}

void Logind::OnSignal(sdbus::Message& message) {
  if (!proxy_ || bus::Sender(message) != service_.owner()) return;
  const std::string member = message.getMemberName();
  if (member == "PrepareForSleep") {
    bool starting = false;
    message >> starting;
    if (!starting) on_resume_();
  } else if (member == "PropertiesChanged") {
    std::string interface;
    std::map<std::string, sdbus::Variant> changed;
    message >> interface >> changed;
    for (const char* name : {"BlockInhibited", "BlockWeakInhibited"}) {
      if (changed.contains(name)) ListInhibitors(NamesIdle(changed.at(name).get<std::string>()));
    }
  }
}

void Logind::ListInhibitors(bool idle_blocked) {
  proxy_->callMethodAsync("ListInhibitors")
      .onInterface(kLogindInterface)
      .uponReplyInvoke([this, idle_blocked](bus::CallError, const std::vector<Inhibitor>& all) {
        constexpr size_t kLongestText = 100;
        idle_inhibitors_.clear();
        for (const Inhibitor& one : all) {
          if (!NamesIdle(std::get<0>(one)) || !std::get<3>(one).starts_with("block")) continue;
          idle_inhibitors_.push_back(
              CleanText(fmt::format("{} ({})", std::get<1>(one).substr(0, kLongestText),
                                    std::get<2>(one).substr(0, kLongestText))));
        }
        if (idle_blocked && idle_inhibitors_.empty())
          idle_inhibitors_.emplace_back("one of logind's inhibitors");
      });
}

void Logind::AskLid(const std::function<void(bool)>& on_answer) {
  if (service_.owner().empty()) return on_answer(false);
  proxy_->callMethodAsync("Get")
      .onInterface(kPropertiesInterface)
      .withTimeout(kLidTimeout)
      .withArguments(std::string(kLogindInterface), std::string("LidClosed"))
      .uponReplyInvoke([on_answer](bus::CallError error, const sdbus::Variant& closed) {
        Guarded([&] { on_answer(!error && closed.get<bool>()); });
      });
}

}  // namespace panelguard::automation
