#include "clients/applet/panel_card.h"

#include <fmt/format.h>

namespace panelguard::applet {
namespace {

using Words = std::map<std::string, const char*>;

std::string Lookup(const Words& words, const std::string& key) {
  const auto found = words.find(key);
  return found != words.end() ? found->second : key;
}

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

std::string LevelFigure(const PanelProperties& panel) {
  const Words sources = {{"datasheet", "datasheet"},
                         {"conservative", "conservative"},
                         {"config", "configuration"},
                         {"owner", "your limit"}};
  std::vector<std::string> lines;
  for (const std::string end : {"Min", "Max"}) {
    const std::string source = panel.Text((end + "Source").c_str());
    if (source == "none") continue;
    lines.push_back(fmt::format("{} level {} ({})", end == "Min" ? "From" : "Up to",
                                panel.Get<guint32>((end + "Brightness").c_str()),
                                Lookup(sources, source)));
  }
  if (const auto duty = panel.Get<double>("MinDuty"); duty > 0) {
    lines.push_back(fmt::format("Panel needs {}% duty", duty));
  }
  return lines.empty() ? "No limit known" : fmt::to_string(fmt::join(lines, "\n"));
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

  SetSpacing(limits_);
  int line = 0;
  for (LimitRow& row : rows_) {
    RowName(Prose(row.name));
    Prose(row.figure).set_hexpand();
    Prose(row.state).set_xalign(1);
    for (Gtk::Label* label : {&row.name, &row.state}) label->set_wrap(false);
    limits_.attach(row.name, 0, line);
    limits_.attach(row.figure, 1, line);
    limits_.attach(row.state, 2, line++);
  }
  append(limits_);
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
  const Words matches = {{"pinned", "named in the configuration"},
                         {"exact", "identified by name"},
                         {"fingerprint", "identified by its EDID"},
                         {"family", "a relative is in the database"},
                         {"none", "not in the database"}};
  const std::string model = panel.Text("Model");
  model_.set_text(model.empty() ? "Unidentified panel" : model);
  identity_.set_text(
      fmt::format("{} · {}", panel.Text("Connector"), Lookup(matches, panel.Text("Match"))));
  ShowLevel(panel);
  ShowLimits(panel);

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

void PanelCard::ShowLimits(const PanelProperties& panel) {
  const Words titles = {{"enforced", "Enforced"},
                        {"corrected", "Corrected"},
                        {"held", "Held"},
                        {"audited", "Checked only"},
                        {"unavailable", "Not protected"}};
  const Words meanings = {
      {"enforced", "panelguard drives this, and never leaves the range."},
      {"corrected", "Other programs can set this; panelguard puts it right at once."},
      {"held", "panelguard's own requests wait; other programs' are only reported."},
      {"audited", "Read and compared, but not set."},
      {"unavailable", "There is no figure for this panel, or no way to see it here."}};
  auto enforcement = panel.Get<std::map<Glib::ustring, Glib::ustring>>("Enforcement");
  const auto show = [&](LimitRow& row, const char* name, const std::string& figure,
                        const char* key) {
    const std::string word = enforcement[key];
    row.name.set_text(name);
    row.figure.set_text(figure);
    row.state.set_text(Lookup(titles, word));
    row.state.set_tooltip_text(Lookup(meanings, word));
    row.state.set_css_classes({word == "unavailable" || word == "audited" ? "dim-label" : "pass"});
  };
  const auto hz = panel.Get<guint32>("PwmFrequency");
  const auto off_ms = panel.Get<guint32>("MinOffMs");
  show(rows_[0], "Dimming", LevelFigure(panel), "duty");
  show(rows_[1], "Frequency", hz > 0 ? fmt::format("{} Hz", hz) : "Unknown", "frequency");
  show(rows_[2], "Time off", off_ms > 0 ? fmt::format("At least {} ms", off_ms) : "No limit known",
       "power_off");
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
