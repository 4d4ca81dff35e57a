#include "clients/applet/tray_host.h"

#include "clients/applet/variants.h"
#include "dbus/names.h"

namespace panelguard::applet {
namespace {

constexpr const char* kWatcher = "org.kde.StatusNotifierWatcher";

// At login, and when it restarts, a bar may be this far behind.
constexpr unsigned kTrayWaitMs = 5000;

}  // namespace

TrayHost::TrayHost(Glib::RefPtr<Gio::DBus::Connection> session,
                   const sigc::slot<void()>& on_missing)
    : session_(std::move(session)), on_missing_(on_missing) {
  // A bar that restarts has forgotten its items.
  name_watch_ = Gio::DBus::watch_name(
      session_, kWatcher, [this](auto&&...) { Register(); },
      [this](auto&&...) {
        registered_ = false;
        SetPresent(false);
      });
  for (const char* name : {"StatusNotifierHostRegistered", "StatusNotifierHostUnregistered"}) {
    subscriptions_.push_back(
        session_->signal_subscribe([this](auto&&...) { AskForHost(); }, kWatcher, kWatcher, name));
  }
  // GNOME unloads its tray for as long as the screen is locked.
  subscriptions_.push_back(session_->signal_subscribe(
      [this](auto&&, auto&&, auto&&, auto&&, auto&&, const Glib::VariantContainerBase& arguments) {
        if (arguments.get_type_string() != "(b)") return;
        screen_locked_ = Argument<bool>(arguments);
        if (tray_wait_.connected() || !screen_locked_) SetPresent(present_);
      },
      {}, "org.gnome.ScreenSaver", "ActiveChanged"));
}

TrayHost::~TrayHost() {
  tray_wait_.disconnect();
  Gio::DBus::unwatch_name(name_watch_);
  for (const guint subscription : subscriptions_) session_->signal_unsubscribe(subscription);
}

void TrayHost::Register() {
  CallWatcher(kWatcher, "RegisterStatusNotifierItem", Arguments(session_->get_unique_name()),
              [this](const Glib::VariantContainerBase& reply) {
                registered_ = static_cast<bool>(reply);
                SetPresent(registered_);
                AskForHost();
              });
}

// KDE's watcher runs even with no tray on any panel. One that does not say is taken at its word.
void TrayHost::AskForHost() {
  if (!registered_) return;
  CallWatcher(kPropertiesInterface, "Get",
              Arguments<Glib::ustring, Glib::ustring>(kWatcher, "IsStatusNotifierHostRegistered"),
              [this](const Glib::VariantContainerBase& reply) {
                if (!reply || reply.get_type_string() != "(v)") return;
                const auto hosted = Argument<Glib::VariantBase>(reply);
                SetPresent(registered_ && !hosted.equal(Glib::Variant<bool>::create(false)));
              });
}

void TrayHost::SetPresent(bool present) {
  present_ = present;
  tray_wait_.disconnect();
  if (present_ || screen_locked_) return;
  tray_wait_ = Glib::signal_timeout().connect(sigc::bind_return(on_missing_, false), kTrayWaitMs);
}

void TrayHost::CallWatcher(const char* interface, const char* method,
                           const Glib::VariantContainerBase& arguments,
                           const std::function<void(const Glib::VariantContainerBase&)>& on_reply) {
  const auto finish = [this, on_reply](const Glib::RefPtr<Gio::AsyncResult>& result) {
    Glib::VariantContainerBase reply;
    try {
      reply = session_->call_finish(result);
    } catch (const Glib::Error& error) {
      g_debug("%s", error.what());
    }
    on_reply(reply);
  };
  session_->call("/StatusNotifierWatcher", interface, method, arguments,
                 sigc::track_obj(finish, *this), kWatcher);
}

}  // namespace panelguard::applet
