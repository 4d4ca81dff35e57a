#include "clients/applet/daemon_client.h"

#include <fmt/core.h>

#include "clients/applet/variants.h"
#include "dbus/names.h"

namespace panelguard::applet {
namespace {

constexpr const char* kNeedsSession = "an active session at this computer";
constexpr const char* kNeedsAdministrator = "an administrator's password";

// Long enough for someone to type a password.
constexpr int kCallTimeoutMs = 130'000;

std::string PlainMessage(Glib::Error error, const char* subject, const char* requirement) {
  if (error.matches(G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED))
    return fmt::format("You are not allowed to change the {}. That takes {}.", subject,
                       requirement);
  Gio::DBus::ErrorUtils::strip_remote_error(error);
  return fmt::format("The {} could not be changed: {}", subject, error.what());
}

}  // namespace

DaemonClient::DaemonClient() { Connect(); }

std::string DaemonClient::Message() const {
  if (owner_.empty())
    return "The panelguard service is not running. This will connect when it starts.";
  if (loaded_ && panels_.empty()) return "No built-in panel is connected." + why_no_panel_;
  return refusal_;
}

// GLib's shared connection ends the process when the bus goes, so this one is private.
void DaemonClient::Connect() {
  using Flags = Gio::DBus::ConnectionFlags;
  Gio::DBus::Connection::create_for_address(
      Gio::DBus::Address::get_for_bus_sync(Gio::DBus::BusType::SYSTEM),
      sigc::mem_fun(*this, &DaemonClient::OnConnected),
      Flags::AUTHENTICATION_CLIENT | Flags::MESSAGE_BUS_CONNECTION);
}

void DaemonClient::OnConnected(const Glib::RefPtr<Gio::AsyncResult>& result) {
  try {
    connection_ = Gio::DBus::Connection::create_for_address_finish(result);
  } catch (const Glib::Error&) {
    ConnectLater();
    return;
  }
  connection_->signal_subscribe([this](auto&&...) { Refresh(); }, kBusName);
  name_watch_ = Gio::DBus::watch_name(
      connection_, kBusName,
      [this](auto&& /*connection*/, auto&& /*name*/, const Glib::ustring& owner) {
        SetOwner(owner);
      },
      [this](auto&&...) {
        SetOwner("");
        if (connection_->is_closed()) ConnectLater();
      });
}

void DaemonClient::ConnectLater() {
  if (name_watch_ != 0) Gio::DBus::unwatch_name(std::exchange(name_watch_, 0));
  Glib::signal_timeout().connect_seconds_once(sigc::mem_fun(*this, &DaemonClient::Connect), 2);
}

void DaemonClient::SetOwner(const std::string& owner) {
  owner_ = owner;
  panels_.clear();
  loaded_ = false;
  why_no_panel_.clear();
  refusal_.clear();
  changed_.emit();
  Refresh();
}

void DaemonClient::Refresh(const std::function<void()>& done) {
  using Objects =
      std::map<Glib::DBusObjectPathString, std::map<Glib::ustring, PanelProperties::Values>>;
  Call(kManagerPath, kObjectManagerInterface, "GetManagedObjects", {},
       [this, done](const auto& reply, auto&&) {
         if (reply) {
           panels_.clear();
           for (auto& [path, interfaces] : Argument<Objects>(reply)) {
             if (interfaces.contains(kPanelInterface))
               panels_.emplace(path.raw(), interfaces[kPanelInterface]);
           }
           loaded_ = true;
           if (panels_.empty()) AskWhyNoPanel();
         }
         if (done) done();
         changed_.emit();
       });
}

void DaemonClient::AskWhyNoPanel() {
  Call(kManagerPath, kPropertiesInterface, "GetAll", Arguments<Glib::ustring>(kManagerInterface),
       [this](const auto& reply, auto&&) {
         if (!reply) return;
         const PanelProperties manager(Argument<PanelProperties::Values>(reply));
         why_no_panel_.clear();
         for (const char* list : {"Problems", "Advice"}) {
           for (const Glib::ustring& text : manager.Get<std::vector<Glib::ustring>>(list))
             why_no_panel_ += "\n\n" + text.raw();
         }
         changed_.emit();
       });
}

// To the unique name, so that a service that was stopped on purpose is not started again.
void DaemonClient::Call(const std::string& path, const char* interface, const char* method,
                        const Glib::VariantContainerBase& arguments, const OnReply& on_reply) {
  if (owner_.empty()) {
    on_reply({}, {});
    return;
  }
  const auto finish = [connection = connection_,
                       on_reply](const Glib::RefPtr<Gio::AsyncResult>& result) {
    Glib::VariantContainerBase reply;
    Glib::Error error;
    try {
      reply = connection->call_finish(result);
    } catch (const Glib::Error& failure) {
      error = failure;
    }
    on_reply(reply, error);
  };
  connection_->call(path, interface, method, arguments, sigc::track_obj(finish, *this), owner_,
                    kCallTimeoutMs,
                    Gio::DBus::CallFlags(G_DBUS_CALL_FLAGS_ALLOW_INTERACTIVE_AUTHORIZATION));
}

void DaemonClient::Change(const std::string& path, const Request& request,
                          const Glib::VariantContainerBase& arguments,
                          const sigc::slot<void()>& done) {
  Call(path, kPanelInterface, request.method, arguments,
       [this, request, done](auto&&, const Glib::Error& error) {
         refusal_ = error ? PlainMessage(error, request.subject, request.requirement) : "";
         // The signal may be held back for a moment, and `done` should see the outcome.
         Refresh([done] { done(); });
       });
}

void DaemonClient::SetPercent(const std::string& path, double percent,
                              const sigc::slot<void()>& done) {
  Change(path, {"SetPercent", "brightness", kNeedsSession}, Arguments(percent, guint32{0}), done);
}

void DaemonClient::Step(const std::string& path, int32_t steps) {
  Change(path, {"Step", "brightness", kNeedsSession}, Arguments(steps), {});
}

void DaemonClient::SetFloorAndGate(const std::string& path) {
  Change(path, {"SetGatedLimits", "floor", kNeedsAdministrator},
         Arguments(Glib::ustring("current"), Glib::ustring()), {});
}

void DaemonClient::RemoveFloor(const std::string& path) {
  Change(path, {"SetLimits", "floor", kNeedsAdministrator},
         Arguments(Glib::ustring("none"), Glib::ustring()), {});
}

void DaemonClient::SetGate(const std::string& path, bool on, const sigc::slot<void()>& done) {
  Change(path, {"SetGate", "gate", kNeedsAdministrator}, Arguments(on), done);
}

void DaemonClient::Audit(const std::string& path,
                         const sigc::slot<void(const std::vector<Finding>&)>& done) {
  using Rows = std::vector<std::tuple<Glib::ustring, Glib::ustring, Glib::ustring>>;
  Call(path, kPanelInterface, "Audit", {}, [done](const auto& reply, auto&&) {
    std::vector<Finding> findings;
    for (const auto& [check, result, detail] : reply ? Argument<Rows>(reply) : Rows()) {
      findings.push_back({check, result, detail});
    }
    done(findings);
  });
}

}  // namespace panelguard::applet
