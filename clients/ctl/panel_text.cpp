#include "clients/ctl/panel_text.h"

#include <fmt/format.h>

#include <map>

namespace panelguard::ctl {
namespace {

void Row(const char* label, const std::string& text) { fmt::print("  {:<11} {}\n", label, text); }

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
      source == "datasheet" ? "the datasheet" : "the strictest datasheet, to be safe";
  return fmt::format("level {}, from {}; change it with {}", level, from, change);
}

std::string Enforcement(const Json& panel, const char* limit) {
  static const std::map<std::string, std::string> meanings = {
      {"enforced", "panelguard drives the line"},
      {"corrected", "other programs' writes are put right at once"},
      {"held", "our own requests wait; other programs' are only reported"},
      {"audited", "compared, but not set"},
      {"unavailable", "nothing is protected"}};
  const std::string word = Text(panel.at("enforcement"), limit);
  const auto meaning = meanings.find(word);
  return meaning != meanings.end() ? fmt::format("{} ({})", word, meaning->second) : word;
}

void PrintLimits(const Json& panel) {
  const double min_duty = panel.value("min_duty", 0.0);
  const uint32_t hz = panel.value("pwm_frequency", 0U);
  const uint32_t off_ms = panel.value("min_off_ms", 0U);
  const bool own_floor =
      Text(panel, "min_source") == "owner" || Text(panel, "min_source") == "config";
  const bool estimate = !own_floor && min_duty > 0 && Text(panel, "duty_mapping") == "estimate";
  Row("Duty",
      fmt::format("{}{}: {}",
                  own_floor      ? "your floor"
                  : min_duty > 0 ? fmt::format("at least {}%", min_duty)
                                 : "no figure",
                  estimate ? ", estimated from the level" : "", Enforcement(panel, "duty")));
  Row("Frequency", fmt::format("{}: {}", hz > 0 ? fmt::format("{} Hz", hz) : "unknown",
                               Enforcement(panel, "frequency")));
  Row("Power-off",
      fmt::format("{}: {}", off_ms > 0 ? fmt::format("at least {} ms", off_ms) : "no figure",
                  Enforcement(panel, "power_off")));
}

}  // namespace

void PrintPanel(const Json& panel) {
  const std::string model = Text(panel, "model");
  const std::string vendor = Text(panel, "vendor");
  fmt::print(
      "{}: {}{}\n", Text(panel, "connector"), model.empty() ? "unidentified panel" : model,
      vendor.empty() ? "" : fmt::format(" ({} 0x{:04x})", vendor, panel.value("product", 0U)));
  Row("Match", fmt::format("{}: {}", Text(panel, "match"), Text(panel, "match_reason")));

  const std::string backlight = Text(panel, "backlight");
  const auto others = panel.value("other_backlights", std::vector<std::string>());
  Row("Backlight",
      fmt::format("{}: {}{}", backlight.empty() ? "none" : backlight,
                  Text(panel, "backlight_reason"),
                  others.empty() ? "" : fmt::format("; not used: {}", fmt::join(others, ", "))));
  if (!backlight.empty()) {
    Row("Brightness", fmt::format("{:.0f}%, level {} of {}{}", panel.value("percent", 0.0),
                                  panel.value("brightness", 0U), panel.value("full_brightness", 0U),
                                  panel.value("powered", true) ? "" : ", off"));
    Row("Floor", Bound(panel, "min"));
    if (Text(panel, "max_source") != "none") Row("Ceiling", Bound(panel, "max"));
  }
  PrintLimits(panel);
  Row("So far", fmt::format("{:.1f} lamp hours, corrections: {}", panel.value("lamp_hours", 0.0),
                            panel.value("corrections", uint64_t{0})));
  if (!Text(panel, "fault").empty()) Row("FAULT", Text(panel, "fault"));
  for (const Json& note : panel.at("notes")) Row("Note", note.get<std::string>());
}

std::string DescribeRange(const Json& panel) {
  return fmt::format("{}\n  Floor       {}\n  Ceiling     {}", Text(panel, "connector"),
                     Bound(panel, "min"), Bound(panel, "max"));
}

}  // namespace panelguard::ctl
