#pragma once

#include "clients/applet/daemon_client.h"

namespace panelguard::applet {

// A StatusNotifierItem: scroll to step, click to open. GTK 4 has no tray of its own.
class Tray : public sigc::trackable {
 public:
  Tray(Glib::RefPtr<Gio::DBus::Connection> session, DaemonClient& client,
       std::function<void()> on_activate, std::function<void(bool)> on_hosted);
  ~Tray();

 private:
  void OnMethod(const Glib::ustring& method, const Glib::VariantContainerBase& arguments);
  Glib::VariantBase Property(const Glib::ustring& name) const;
  void Scroll(int32_t delta);
  void UpdateTooltip();

  Glib::RefPtr<Gio::DBus::Connection> session_;
  DaemonClient& client_;
  std::function<void()> on_activate_;
  std::function<void(bool)> on_hosted_;
  std::string tooltip_;
  int64_t scrolled_ = 0;
  Gio::DBus::InterfaceVTable vtable_;
  guint object_ = 0;
  guint watcher_ = 0;
};

}  // namespace panelguard::applet
