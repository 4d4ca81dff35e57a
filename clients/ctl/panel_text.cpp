#include "clients/ctl/panel_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <map>
#include <utility>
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
  const char* from = source == "datasheet" ? "the datasheet" : "the conservative default";
  return fmt::format("level {}, from {}; change it with {}", level, from, change);
}

// What is done about one limit, with the word that D-Bus and the manual have for it.
std::string Enforcement(const Json& panel, const std::string& limit) {
  const std::string word = Text(panel.at("enforcement"), limit.c_str());
  const bool gated = Text(panel, "gate") == "on";
  const std::map<std::string, const char*> meanings = {
      {"enforced", gated ? "The gate keeps other programs' levels in range"
                         : "panelguard drives the line itself"},
      {"corrected", "If another program sets a level out of range, panelguard puts it right"},
      {"held", gated ? "Every program waits that long, but the kernel may not when the mode changes"
                     : "panelguard waits that long, and reports other programs that do not"},
      {"audited", limit == "duty" ? "panelguard checks the level, but is not putting it right"
                                  : "panelguard compares it with the limit, but cannot change it"}};
  const auto meaning = meanings.find(word);
  return meaning != meanings.end() ? fmt::format("{} ({}).", meaning->second, word) : word;
}

// One sentence a line, under one label. Empty ones are left out.
void PrintSentences(const char* label, const std::vector<std::string>& sentences) {
  for (const std::string& sentence : sentences) {
    if (!sentence.empty()) PrintRow(std::exchange(label, ""), sentence);
  }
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
  const double min_duty = panel.value("min_duty", 0.0);
  if (min_duty == 0) return "";
  const std::string source = Text(panel, "min_source");
  return fmt::format(
      "The duty should be at least {}%.{}", min_duty,
      source == "owner" || source == "config"     ? " Your own floor takes the place of that."
      : Text(panel, "duty_mapping") == "estimate" ? " The level for that is an estimate."
                                                  : "");
}

std::string FrequencyFigure(const Json& panel) {
  const uint32_t hz = panel.value("pwm_frequency", 0U);
  const std::string reason = Text(panel, "pwm_frequency_reason");
  if (hz > 0)
    return fmt::format("The PWM runs at {} Hz{}{}.", hz, reason.empty() ? "" : ", ", reason);
  if (Text(panel.at("enforcement"), "frequency") == "audited")
    return "Only the frequency that the firmware asks for is known.";
  return reason.empty() ? "" : fmt::format("The frequency is not known, because {}.", reason);
}

std::string PowerOffFigure(const Json& panel) {
  const uint32_t off_ms = panel.value("min_off_ms", 0U);
  if (off_ms == 0) return "";
  return fmt::format("Once off, the panel should stay off for at least {} ms.", off_ms);
}

// Returns the names of the limits that nothing is done about, so that it can be said once.
std::vector<std::string> PrintLimits(const Json& panel) {
  struct LimitRow {
    const char* key;
    const char* label;
    const char* name;
    std::string figure;
  };
  const LimitRow limits[] = {
      {"duty", "Duty", "the duty", DutyFigure(panel)},
      {"frequency", "Frequency", "the frequency", FrequencyFigure(panel)},
      {"power_off", "Power-off", "the power-off time", PowerOffFigure(panel)}};
  std::vector<std::string> unprotected;
  for (const auto& [key, label, name, figure] : limits) {
    const bool kept = Text(panel.at("enforcement"), key) != "unavailable";
    PrintSentences(label, {figure, kept ? Enforcement(panel, key) : ""});
    if (!kept) unprotected.emplace_back(name);
  }
  return unprotected;
}

void PrintUnprotected(std::vector<std::string> names) {
  if (names.empty()) return;
  const std::string last = std::move(names.back());
  names.pop_back();
  PrintRow("Unprotected",
           fmt::format("panelguard does not know {} or cannot keep {} here: {}{}{}.",
                       names.empty() ? "this limit" : "these limits", names.empty() ? "it" : "them",
                       fmt::join(names, ", "), names.empty() ? "" : " and ", last));
}

void PrintMatch(const Json& panel) {
  const std::string match = Text(panel, "match");
  const char* opening = match == "pinned" ? "The model is"
                        : Listed(panel)   ? "The panel is in the database, and"
                                          : "The panel's limits are not known, because";
  PrintRow("Match", fmt::format("{} {}{}.", opening, Text(panel, "match_reason"),
                                match == "none" ? "" : " (" + match + ")"));
}

void PrintHowToGetAFloor(const Json& panel) {
  if (Text(panel, "min_source") != "none" || panel.value("full_brightness", 0U) <= 1) return;
  PrintSentences(
      "Next step",
      {"If the screen flickers or gets too dark, find a floor with 'sudo panelguardctl calibrate'.",
       DescribeMakerStep(panel).empty()
           ? ""
           : "Or take the maker's lowest step with 'sudo panelguardctl limit --min maker'."});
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
  PrintRow("Firmware", fmt::format("It asks for {} (the maker's settings, not the panel's limits).",
                                   fmt::join(asked, ", ")));
}

}  // namespace

void PrintRow(const char* label, const std::string& text) {
  constexpr size_t kIndent = 14;
  // Only for a terminal, so that a script finds each row on one line.
  winsize window{};
  const bool wrap = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 2 * kIndent;
  for (const std::string_view line : WrapWords(text, wrap ? window.ws_col - kIndent : SIZE_MAX))
    fmt::print("  {:<11} {}\n", std::exchange(label, ""), line);
}

// What is known and in force comes first.
void PrintPanel(const Json& panel) {
  const std::string model = Text(panel, "model");
  const std::string vendor = Text(panel, "vendor");
  fmt::print(
      "{}: {}{}\n", Text(panel, "connector"), model.empty() ? "unidentified panel" : model,
      vendor.empty() ? "" : fmt::format(" ({} 0x{:04x})", vendor, panel.value("product", 0U)));
  if (Listed(panel)) PrintMatch(panel);
  PrintScreen(panel);
  PrintBacklight(panel);
  PrintSentences("Maker", DescribeMakerStep(panel));
  const std::vector<std::string> unprotected = PrintLimits(panel);
  PrintFirmware(panel.value("firmware", Json::object()));
  const auto corrections = panel.value("corrections", uint64_t{0});
  PrintRow("So far", fmt::format("The light has been on for {:.1f} hours, and {} been corrected.",
                                 panel.value("lamp_hours", 0.0),
                                 corrections == 1 ? "1 level has"
                                                  : fmt::format("{} levels have", corrections)));
  if (!Listed(panel)) PrintMatch(panel);
  PrintUnprotected(unprotected);
  if (!Text(panel, "fault").empty()) PrintRow("FAULT", Text(panel, "fault"));
  for (const Json& note : panel.at("notes")) PrintRow("Note", note.get<std::string>());
  PrintHowToGetAFloor(panel);
}

std::vector<std::string> DescribeMakerStep(const Json& panel) {
  const Json percent = panel.value("maker_lowest_percent", Json());
  if (percent.is_null() || percent == 0) return {};
  return {
      fmt::format("The maker's lowest step is {:.1f}% duty, which gives {} of the panel's {} nits.",
                  percent.get<double>(), panel.value("maker_lowest_nits", 0U),
                  panel.value("maker_top_nits", 0U)),
      "This is inferred from a table in the EDID, and is not a stated limit."};
}

std::string DescribeRange(const Json& panel) {
  return fmt::format("{}\n  Floor       {}\n  Ceiling     {}", Text(panel, "connector"),
                     Bound(panel, "min"), Bound(panel, "max"));
}

}  // namespace panelguard::ctl
