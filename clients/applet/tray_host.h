#pragma once

#include <giomm.h>

#include <functional>
#include <vector>

namespace panelguard::applet {

// Offers this connection's StatusNotifierItem to the desktop, and follows whether it is shown.
class TrayHost : public sigc::trackable {
 public:
  // `on_missing` is called when the desktop has been without a tray for some seconds.
  TrayHost(Glib::RefPtr<Gio::DBus::Connection> session, const sigc::slot<void()>& on_missing);
  TrayHost(const TrayHost&) = delete;
  ~TrayHost();

  bool present() const { return present_; }

 private:
  void Register();
  void AskForHost();
  void SetPresent(bool present);

  // `on_reply` gets a null reply if the call failed.
  void CallWatcher(const char* interface, const char* method,
                   const Glib::VariantContainerBase& arguments,
                   const std::function<void(const Glib::VariantContainerBase&)>& on_reply);

  Glib::RefPtr<Gio::DBus::Connection> session_;
  sigc::slot<void()> on_missing_;
  bool registered_ = false;
  bool present_ = false;
  bool screen_locked_ = false;
  sigc::connection tray_wait_;
  guint name_watch_ = 0;
  std::vector<guint> subscriptions_;
};

}  // namespace panelguard::applet
