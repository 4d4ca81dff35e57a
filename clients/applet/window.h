#pragma once

#include <gtkmm/window.h>

#include "clients/applet/panel_card.h"

namespace panelguard::applet {

class Window : public Gtk::Window {
 public:
  explicit Window(DaemonClient& client);

  // Until the window is next closed.
  void ExplainMissingTray() { no_tray_.show(); }

 private:
  void Update();

  DaemonClient& client_;
  Gtk::Box column_{Gtk::Orientation::VERTICAL, 20};
  Gtk::Label no_tray_{
      "This desktop shows no tray icons, so here is the window. In GNOME, the AppIndicator "
      "extension adds a tray."};
  Gtk::Label message_;
  std::map<std::string, PanelCard*> cards_;  // By object path. `column_` owns them.
};

}  // namespace panelguard::applet
