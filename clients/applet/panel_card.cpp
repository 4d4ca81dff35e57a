#include "clients/applet/panel_card.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace panelguard::applet {
namespace {

Gtk::Label& Prose(Gtk::Label& label) {
  label.set_xalign(0);
  label.set_yalign(0);
  label.set_wrap();
  label.set_wrap_mode(Pango::WrapMode::WORD_CHAR);
  label.set_width_chars(8);
  label.set_max_width_chars(30);
  return label;
}

// The first column, which lines up from the slider down to the audit.
Gtk::Label& RowName(Gtk::Label& label) {
  label.set_xalign(0);
  label.set_width_chars(12);
  label.add_css_class("dim-label");
  return label;
}

void SetSpacing(Gtk::Grid& grid) {
  grid.set_column_spacing(16);
  grid.set_row_spacing(6);
}

}  // namespace

PanelCard::PanelCard(DaemonClient& client, std::string path)
    : Gtk::Box(Gtk::Orientation::VERTICAL, 10), client_(client), path_(std::move(path)) {
  auto& heading = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::VERTICAL, 2);
  Prose(model_).add_css_class("title-3");
  Prose(identity_).add_css_class("dim-label");
  heading.append(model_);
  heading.append(identity_);
  append(heading);
  BuildSlider();
  BuildFloorButtons();
  BuildGateSwitch();

  SetSpacing(facts_);
  int line = 0;
  for (RowLabels& row : rows_) {
    RowName(Prose(row.name));
    Prose(row.figure).set_hexpand();
    Prose(row.state).set_xalign(1);
    for (Gtk::Label* label : {&row.name, &row.state}) label->set_wrap(false);
    facts_.attach(row.name, 0, line);
    facts_.attach(row.figure, 1, line);
    facts_.attach(row.state, 2, line++);
  }
  append(facts_);
  Prose(unprotected_).add_css_class("dim-label");
  append(unprotected_);
  Prose(notes_).add_css_class("warning");
  append(notes_);

  // An audit opens the DRM card, so it runs only when someone asks to see it.
  audit_.property_expanded().signal_changed().connect([this] {
    if (audit_.get_expanded()) client_.Audit(path_, sigc::mem_fun(*this, &PanelCard::ShowAudit));
  });
  append(audit_);
}

void PanelCard::BuildSlider() {
  slider_.set_range(0, 100);
  slider_.set_increments(5, 20);
  slider_.set_hexpand();
  slider_moved_ =
      slider_.signal_value_changed().connect(sigc::mem_fun(*this, &PanelCard::OnSliderMoved));
  auto& name = *Gtk::make_managed<Gtk::Label>("_Brightness", true);
  RowName(name).set_mnemonic_widget(slider_);
  percent_.set_width_chars(5);
  percent_.set_xalign(1);
  slider_row_.append(name);
  slider_row_.append(slider_);
  slider_row_.append(percent_);
  append(slider_row_);
}

void PanelCard::BuildFloorButtons() {
  set_floor_.set_tooltip_text("Never let the panel be dimmer than it is now.");
  set_floor_.signal_clicked().connect([this] { client_.SetFloorAndGate(path_); });
  remove_floor_.signal_clicked().connect([this] { client_.RemoveFloor(path_); });
  RowName(*Gtk::make_managed<Gtk::Label>("Floor")).insert_at_end(floor_row_);
  set_floor_.set_margin_start(8);
  floor_row_.append(set_floor_);
  floor_row_.append(remove_floor_);
  append(floor_row_);
  Prose(floor_hint_).add_css_class("dim-label");
  append(floor_hint_);
}

void PanelCard::BuildGateSwitch() {
  auto& name = *Gtk::make_managed<Gtk::Label>("_Gate", true);
  RowName(name).set_mnemonic_widget(gate_);
  Prose(gate_state_).set_hexpand();
  gate_state_.set_yalign(0.5);
  gate_.set_valign(Gtk::Align::CENTER);
  gate_switched_ = gate_.property_active().signal_changed().connect([this] {
    ++gate_requests_;
    client_.SetGate(path_, gate_.get_active(),
                    sigc::track_obj([this] { --gate_requests_; }, *this));
  });
  gate_row_.append(name);
  gate_row_.append(gate_state_);
  gate_row_.append(gate_);
  append(gate_row_);
}

void PanelCard::OnSliderMoved() {
  wanted_ = slider_.get_value();
  if (!sending_) SendWanted();
}

void PanelCard::SendWanted() {
  sending_ = wanted_.has_value();
  adopt_level_ = !sending_;
  if (!wanted_) return;
  const double percent = *wanted_;
  wanted_.reset();
  client_.SetPercent(path_, percent, sigc::mem_fun(*this, &PanelCard::SendWanted));
}

void PanelCard::Show(const PanelProperties& panel) {
  const std::string model = panel.Text("Model");
  model_.set_text(model.empty() ? "Unidentified panel" : model);
  identity_.set_text(IdentityLine(panel));
  ShowLevel(panel);
  ShowControls(panel);
  ShowFacts(panel);

  std::vector<std::string> notes;
  if (!panel.HasBacklight()) notes.push_back("No backlight: " + panel.Text("BacklightReason"));
  if (!panel.Text("Fault").empty()) notes.push_back("Fault: " + panel.Text("Fault"));
  for (const auto& note : panel.Get<std::vector<Glib::ustring>>("Notes"))
    notes.push_back("Note: " + note.raw());
  notes_.set_text(fmt::to_string(fmt::join(notes, "\n")));
  notes_.set_visible(!notes.empty());
}

void PanelCard::ShowLevel(const PanelProperties& panel) {
  const auto percent = panel.Get<double>("Percent");
  const std::array levels = {panel.Get<guint32>("Brightness"), panel.Get<guint32>("MinBrightness"),
                             panel.Get<guint32>("MaxBrightness")};
  slider_row_.set_visible(panel.HasBacklight());
  percent_.set_text(panel.Get<bool>("Powered") ? fmt::format("{:.0f}%", percent) : "Off");
  if (sending_) return;
  // The slider stays where the user put it. Snapping to the nearest of a few levels would undo
  // each key press, and the keyboard could never move it.
  if (std::exchange(adopt_level_, false)) {
    levels_at_slider_ = client_.Message().empty() ? std::optional(levels) : std::nullopt;
  }
  if (levels_at_slider_ == levels) return;
  levels_at_slider_ = levels;
  slider_moved_.block();
  slider_.set_value(percent);
  slider_moved_.unblock();
}

void PanelCard::ShowControls(const PanelProperties& panel) {
  floor_row_.set_visible(panel.HasBacklight());
  set_floor_.set_sensitive(panel.Get<bool>("Powered"));
  remove_floor_.set_visible(panel.Text("MinSource") == "owner");

  const std::string gate = panel.Text("Gate");
  gate_row_.set_visible(!gate.empty() && panel.Text("Drive") == "kernel");
  floor_hint_.set_visible(gate == "off" && gate_row_.get_visible());
  gate_state_.set_text(GateLine(gate));
  // While a password is being asked for, the switch shows the wish.
  if (gate_requests_ > 0) return;
  gate_switched_.block();
  gate_.set_active(gate == "on" || gate == "unavailable");
  gate_switched_.unblock();
}

void PanelCard::ShowFacts(const PanelProperties& panel) {
  const auto facts = FactRows(panel);
  for (size_t i = 0; i < kFactRows; ++i) {
    auto& [name, figure, state] = rows_.at(i);
    const FactRow& fact = facts.at(i);
    name.set_text(fact.name);
    figure.set_text(fact.figure);
    state.set_text(fact.state);
    state.set_tooltip_text(fact.meaning);
    state.set_css_classes({fact.in_force ? "pass" : "dim-label"});
    for (Gtk::Label* label : {&name, &figure, &state}) label->set_visible(!fact.figure.empty());
  }
  unprotected_.set_text(UnprotectedLine(panel));
  unprotected_.set_visible(!unprotected_.get_text().empty());
}

void PanelCard::ShowAudit(const std::vector<Finding>& findings) {
  const Words names = {{"duty", "Duty"},           {"frequency", "Frequency"},
                       {"power_off", "Time off"},  {"mode", "Video mode"},
                       {"lamp_hours", "LED life"}, {"temperature", "Temperature"}};
  auto& grid = *Gtk::make_managed<Gtk::Grid>();
  SetSpacing(grid);
  grid.set_margin_top(8);
  const auto cell = [&](const std::string& text, int column, int line) -> Gtk::Label& {
    auto& label = Prose(*Gtk::make_managed<Gtk::Label>(text));
    label.set_wrap(column == 1);
    label.set_hexpand(column == 1);
    if (column == 1) label.set_width_chars(30);
    grid.attach(label, column, line);
    return label;
  };
  int line = 0;
  for (const auto& [check, result, detail] : findings) {
    RowName(cell(Lookup(names, check), 0, line));
    cell(detail, 1, line);
    auto& verdict = cell(
        Lookup({{"pass", "Pass"}, {"fail", "Fail"}, {"unknown", "Unknown"}}, result), 2, line++);
    verdict.set_xalign(1);
    verdict.add_css_class(result == "unknown" ? "dim-label" : result);
  }
  if (findings.empty()) cell("The service did not answer.", 1, 0);
  audit_.set_child(grid);
}

}  // namespace panelguard::applet
