#include "clients/ctl/panel_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <vector>

namespace panelguard::ctl {
namespace {

// Where one end of the range comes from, and how to change it.
std::string Bound(const Json& panel, const std::string& end) {
  const std::string source = panel.value(end + "_source", "");
  const uint32_t level = panel.value(end + "_brightness", 0U);
  const std::string change = fmt::format("'panelguardctl limit --{} LEVEL'", end);
  if (source == "none") return "none; set one with " + change;
  if (source == "owner")
    return fmt::format("level {}, your own; 'panelguardctl limit --{} none' removes it", level,
                       end);
  if (source == "config")
    return fmt::format("level {}, from {}_brightness in /etc/panelguard; {} overrides it", level,
                       end, change);
  const char* from =
      source == "datasheet" ? "the datasheet" : "the conservative default";
  return fmt::format("level {}, from {}; change it with {}", level, from, change);
}

std::string Enforcement(const std::string& word, bool gated) {
  if (gated && word == "enforced") return "enforced (other programs' levels pass through the gate)";
  if (gated && word == "held")
    return "held (every program's power-on waits; a modeset is the kernel's business)";
  static const std::map<std::string, std::string> meanings = {
      {"enforced", "panelguard drives the line"},
      {"corrected", "other programs' writes are put right at once"},
      {"held", "our own requests wait; other programs' are only reported"},
      {"audited", "compared, but not set"},
      {"unavailable", "nothing is protected"}};
  const auto meaning = meanings.find(word);
  return meaning != meanings.end() ? fmt::format("{} ({})", word, meaning->second) : word;
}

bool Listed(const Json& panel) {
  return Text(panel, "match") != "none" && Text(panel, "match") != "family";
}

// A datasheet has this, and more.
void PrintScreen(const Json& panel) {
  std::vector<std::string> parts;
  if (const double inches = panel.value("diagonal_inches", 0.0); inches > 0)
    parts.push_back(fmt::format("{:.1f} inches", inches));
  if (!Text(panel, "native_mode").empty()) parts.push_back(Text(panel, "native_mode"));
  if (!parts.empty() && (!Listed(panel) || panel.value("min_duty", 0.0) == 0))
    PrintRow("Screen", fmt::to_string(fmt::join(parts, ", ")));
}

void PrintBacklight(const Json& panel) {
  const std::string backlight = Text(panel, "backlight");
  const auto others = panel.value("other_backlights", std::vector<std::string>());
  PrintRow("Backlight",
           fmt::format(
               "{}: {}{}", backlight.empty() ? "none" : backlight, Text(panel, "backlight_reason"),
               others.empty() ? "" : fmt::format("; not used: {}", fmt::join(others, ", "))));
  if (backlight.empty()) return;
  std::string level = fmt::format("{:.0f}%, level {} of {}{}", panel.value("percent", 0.0),
                                  panel.value("brightness", 0U), panel.value("full_brightness", 0U),
                                  panel.value("powered", true) ? "" : ", off");
  if (const double duty = panel.value("duty", 0.0); duty > 0) {
    level += fmt::format(
        "; duty {:.1f}%, {}", duty,
        Text(panel, "duty_mapping") == "exact" ? "worked out from the level" : "read from the GPU");
  }
  PrintRow("Brightness", level);
  PrintRow("Floor", Bound(panel, "min"));
  if (Text(panel, "max_source") != "none") PrintRow("Ceiling", Bound(panel, "max"));
}

// These three are empty where nothing is known.

std::string DutyFigure(const Json& panel) {
  if (Text(panel, "min_source") == "owner" || Text(panel, "min_source") == "config")
    return "your floor";
  const double min_duty = panel.value("min_duty", 0.0);
  if (min_duty == 0) return "";
  const bool estimate = Text(panel, "duty_mapping") == "estimate";
  return fmt::format("at least {}%{}", min_duty, estimate ? ", estimated from the level" : "");
}

std::string FrequencyFigure(const Json& panel) {
  const uint32_t hz = panel.value("pwm_frequency", 0U);
  const std::string reason = Text(panel, "pwm_frequency_reason");
  if (hz > 0) return fmt::format("{} Hz{}{}", hz, reason.empty() ? "" : ", ", reason);
  if (Text(panel.at("enforcement"), "frequency") == "audited") return "the firmware's figure";
  return reason.empty() ? "" : "unknown, since " + reason;
}

std::string PowerOffFigure(const Json& panel) {
  const uint32_t off_ms = panel.value("min_off_ms", 0U);
  return off_ms > 0 ? fmt::format("at least {} ms", off_ms) : "";
}

// That nothing is done about a limit is said once: on its row if it is the only such one, and
// otherwise by the caller, who gets their names.
std::vector<std::string> PrintLimits(const Json& panel) {
  struct LimitRow {
    const char* key;
    const char* label;
    const char* name;
    std::string figure;
    const char* no_figure;
    const char* out_of_force;  // Keeps a figure from reading as a promise.
  };
  const LimitRow limits[] = {
      {"duty", "Duty", "duty", DutyFigure(panel), "no figure", ", not in force"},
      {"frequency", "Frequency", "frequency", FrequencyFigure(panel), "unknown", ""},
      {"power_off", "Power-off", "power-off time", PowerOffFigure(panel), "no figure",
       ", not in force"}};
  const Json& words = panel.at("enforcement");
  const bool several = std::count(words.begin(), words.end(), "unavailable") > 1;
  std::vector<std::string> unprotected;
  for (const auto& [key, label, name, figure, no_figure, out_of_force] : limits) {
    if (const std::string word = Text(words, key); word != "unavailable" || !several) {
      PrintRow(label, fmt::format("{}: {}", figure.empty() ? no_figure : figure,
                                  Enforcement(word, Text(panel, "gate") == "on")));
      continue;
    }
    unprotected.emplace_back(name);
    if (!figure.empty()) PrintRow(label, figure + out_of_force);
  }
  return unprotected;
}

void PrintFirmware(const Json& figures) {
  std::vector<std::string> asked;
  for (const auto& [key, form] : {std::pair("pwm_hz", "{} Hz"),
                                  {"min_duty_percent", "at least {:.1f}% duty"},
                                  {"off_ms", "{} ms off"}}) {
    if (const double figure = figures.value(key, 0.0); figure > 0)
      asked.push_back(fmt::format(fmt::runtime(form), figure));
  }
  if (asked.empty()) return;
  PrintRow("Firmware", fmt::format("asks for {} (the maker's settings, not the panel's limits)",
                                   fmt::join(asked, ", ")));
}

}  // namespace

void PrintRow(const char* label, const std::string& text) {
  fmt::print("  {:<11} {}\n", label, text);
}

// What is known and in force comes first.
void PrintPanel(const Json& panel) {
  const std::string model = Text(panel, "model");
  const std::string vendor = Text(panel, "vendor");
  fmt::print(
      "{}: {}{}\n", Text(panel, "connector"), model.empty() ? "unidentified panel" : model,
      vendor.empty() ? "" : fmt::format(" ({} 0x{:04x})", vendor, panel.value("product", 0U)));
  const std::string match = Text(panel, "match") + ": " + Text(panel, "match_reason");
  if (Listed(panel)) PrintRow("Match", match);
  PrintScreen(panel);
  PrintBacklight(panel);
  const std::vector<std::string> unprotected = PrintLimits(panel);
  PrintFirmware(panel.value("firmware", Json::object()));
  PrintRow("So far",
           fmt::format("{:.1f} lamp hours, corrections: {}", panel.value("lamp_hours", 0.0),
                       panel.value("corrections", uint64_t{0})));
  if (!Listed(panel)) PrintRow("Match", match);
  if (!unprotected.empty()) {
    PrintRow("Unprotected",
             fmt::format("{}: {}", fmt::join(unprotected, ", "),
                         Listed(panel)
                             ? "the limit is not known, or cannot be kept here"
                             : "with a datasheet, 'panelguardctl report --entry' adds the panel"));
  }
  if (!Text(panel, "fault").empty()) PrintRow("FAULT", Text(panel, "fault"));
  for (const Json& note : panel.at("notes")) PrintRow("Note", note.get<std::string>());
}

std::string DescribeMakerStep(const Json& panel) {
  const Json percent = panel.value("maker_lowest_percent", Json());
  if (percent.is_null() || percent == 0) return "";
  return fmt::format(
      "The maker's lowest step is {:.1f}% duty, which gives {} of the panel's {} nits. This is "
      "inferred from a table in the EDID.",
      percent.get<double>(), panel.value("maker_lowest_nits", 0U),
      panel.value("maker_top_nits", 0U));
}

std::string DescribeRange(const Json& panel) {
  return fmt::format("{}\n  Floor       {}\n  Ceiling     {}", Text(panel, "connector"),
                     Bound(panel, "min"), Bound(panel, "max"));
}

}  // namespace panelguard::ctl
