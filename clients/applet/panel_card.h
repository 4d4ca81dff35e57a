#pragma once

#include <gtkmm/box.h>
#include <gtkmm/button.h>
#include <gtkmm/expander.h>
#include <gtkmm/grid.h>
#include <gtkmm/label.h>
#include <gtkmm/scale.h>
#include <gtkmm/switch.h>

#include <array>
#include <optional>

#include "clients/applet/daemon_client.h"
#include "clients/applet/panel_words.h"

namespace panelguard::applet {

// One panel's slider, limits and audit. No label here reads markup, so an EDID's text stays text.
class PanelCard : public Gtk::Box {
 public:
  PanelCard(DaemonClient& client, std::string path);

  void Show(const PanelProperties& panel);
  void FocusSlider() { slider_.grab_focus(); }

 private:
  struct RowLabels {
    Gtk::Label name;
    Gtk::Label figure;
    Gtk::Label state;
  };

  void BuildSlider();
  void BuildFloorButtons();
  void BuildGateSwitch();
  void OnSliderMoved();
  void SendWanted();
  void ShowLevel(const PanelProperties& panel);
  void ShowControls(const PanelProperties& panel);
  void ShowFacts(const PanelProperties& panel);
  void ShowAudit(const std::vector<Finding>& findings);

  DaemonClient& client_;
  std::string path_;

  // One request is under way at a time; a drag's later positions replace each other meanwhile.
  std::optional<double> wanted_;
  bool sending_ = false;
  std::optional<std::array<guint32, 3>> levels_at_slider_;  // Level, floor and ceiling.
  bool adopt_level_ = false;
  int gate_requests_ = 0;  // Under way.

  Gtk::Label model_;
  Gtk::Label identity_;
  Gtk::Box slider_row_{Gtk::Orientation::HORIZONTAL, 4};
  Gtk::Scale slider_;
  sigc::connection slider_moved_;
  Gtk::Label percent_;
  Gtk::Box floor_row_{Gtk::Orientation::HORIZONTAL, 8};
  Gtk::Button set_floor_{"Set to This _Level", true};
  Gtk::Button remove_floor_{"_Remove Mine", true};
  Gtk::Label floor_hint_{"Setting a floor also switches the gate on."};
  Gtk::Box gate_row_{Gtk::Orientation::HORIZONTAL, 16};
  Gtk::Label gate_state_;
  Gtk::Switch gate_;
  sigc::connection gate_switched_;
  Gtk::Grid facts_;
  std::array<RowLabels, kFactRows> rows_;
  Gtk::Label unprotected_;
  Gtk::Label notes_;
  Gtk::Expander audit_{"_Audit", true};
};

}  // namespace panelguard::applet
