#include "clients/applet/panel_words.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

namespace panelguard::applet {
namespace {

using Phrases = std::vector<std::string>;

std::string Joined(const Phrases& phrases, const char* separator) {
  return fmt::to_string(fmt::join(phrases, separator));
}

std::string EnforcementOf(const PanelProperties& panel, const char* limit) {
  return panel.Get<std::map<Glib::ustring, Glib::ustring>>("Enforcement")[limit];
}

FactRow LimitRow(const char* name, std::string figure, const std::string& word) {
  if (word == "unavailable") return {name, std::move(figure)};
  const Words titles = {{"enforced", "Enforced"},
                        {"corrected", "Corrected"},
                        {"held", "Held"},
                        {"audited", "Checked only"}};
  const Words meanings = {
      {"enforced", "Nothing outside the range reaches the panel."},
      {"corrected", "Other programs can set this; panelguard puts it right at once."},
      {"held", "An early power-on waits if it is panelguard's own, or comes through the gate."},
      {"audited", "Read and compared, but not set."}};
  return {name, std::move(figure), Lookup(titles, word), Lookup(meanings, word), word != "audited"};
}

std::string DimmingFigure(const PanelProperties& panel) {
  const Words sources = {{"config", "configuration"}, {"owner", "your limit"}};
  Phrases lines;
  for (const std::string end : {"Min", "Max"}) {
    const std::string source = panel.Text((end + "Source").c_str());
    if (source == "none") continue;
    lines.push_back(fmt::format("{} level {} ({})", end == "Min" ? "From" : "Up to",
                                panel.Get<guint32>((end + "Brightness").c_str()),
                                Lookup(sources, source)));
  }
  if (const auto duty = panel.Get<double>("MinDuty"); duty > 0)
    lines.push_back(fmt::format("Panel needs {}% duty", duty));
  if (const auto duty = panel.Get<double>("Duty"); duty > 0)
    lines.push_back(fmt::format("Now at {:.1f}% duty", duty));
  return Joined(lines, "\n");
}

std::string FrequencyFigure(const PanelProperties& panel) {
  const auto hz = panel.Get<guint32>("PwmFrequency");
  const std::string reason = panel.Text("PwmFrequencyReason");
  if (hz == 0) return EnforcementOf(panel, "frequency") == "audited" ? "The firmware's figure" : "";
  return fmt::format("{} Hz{}{}", hz, reason.empty() ? "" : ", ", reason);
}

std::string FirmwareFigure(const PanelProperties& panel) {
  auto figures = panel.Get<std::map<Glib::ustring, double>>("Firmware");
  Phrases asked;
  if (const double hz = figures["pwm_hz"]; hz > 0) asked.push_back(fmt::format("{} Hz", hz));
  if (const double duty = figures["min_duty_percent"]; duty > 0)
    asked.push_back(fmt::format("at least {:.1f}% duty", duty));
  if (const double ms = figures["off_ms"]; ms > 0) asked.push_back(fmt::format("{} ms off", ms));
  if (asked.empty()) return "";
  return fmt::format("Asks for {} (the maker's settings, not the panel's limits)",
                     Joined(asked, ", "));
}

std::string MakerFigure(const PanelProperties& panel) {
  const auto duty = panel.Get<double>("MakerLowestPercent");
  if (duty == 0) return "";
  return fmt::format("The lowest step is {:.1f}% duty, or {} of {} nits (inferred from the EDID)",
                     duty, panel.Get<guint32>("MakerLowestNits"),
                     panel.Get<guint32>("MakerTopNits"));
}

}  // namespace

std::string Lookup(const Words& words, const std::string& key) {
  const auto found = words.find(key);
  return found != words.end() ? found->second : key;
}

std::array<FactRow, kFactRows> FactRows(const PanelProperties& panel) {
  const auto off_ms = panel.Get<guint32>("MinOffMs");
  return {LimitRow("Dimming", DimmingFigure(panel), EnforcementOf(panel, "duty")),
          LimitRow("Frequency", FrequencyFigure(panel), EnforcementOf(panel, "frequency")),
          LimitRow("Time off", off_ms > 0 ? fmt::format("At least {} ms", off_ms) : "",
                   EnforcementOf(panel, "power_off")),
          FactRow{"Maker", MakerFigure(panel)},
          FactRow{"Firmware", FirmwareFigure(panel)},
          FactRow{"Lit for", fmt::format("{:.1f} hours", panel.Get<double>("LampHours"))}};
}

std::string IdentityLine(const PanelProperties& panel) {
  const Words matches = {{"pinned", "named in the configuration"},
                         {"exact", "identified by name"},
                         {"fingerprint", "identified by its EDID"},
                         {"family", "a relative is in the database"},
                         {"none", "not in the database"}};
  Phrases parts = {panel.Text("Connector")};
  if (const auto inches = panel.Get<double>("DiagonalInches"); inches > 0)
    parts.push_back(fmt::format("{:.1f}″", inches));
  if (const std::string mode = panel.Text("NativeMode"); !mode.empty()) parts.push_back(mode);
  parts.push_back(Lookup(matches, panel.Text("Match")));
  return Joined(parts, " · ");
}

std::string GateLine(const std::string& gate) {
  return Lookup({{"off", "Keep other programs' levels within the limits"},
                 {"on", "Other programs' levels stay within the limits"},
                 {"unavailable", "Switched on, but not in force"}},
                gate);
}

std::string UnprotectedLine(const PanelProperties& panel) {
  Phrases names;
  for (const auto& [limit, name] :
       {std::pair("duty", "dimming"), {"frequency", "frequency"}, {"power_off", "time off"}}) {
    if (EnforcementOf(panel, limit) == "unavailable") names.emplace_back(name);
  }
  if (names.empty()) return "";
  return fmt::format("Not protected: {}. The limit is not known, or cannot be kept here.",
                     Joined(names, ", "));
}

}  // namespace panelguard::applet
