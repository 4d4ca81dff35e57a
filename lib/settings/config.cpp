#include "lib/settings/config.h"

#include <fmt/core.h>

#include "lib/base/connector_name.h"
#include "lib/base/text.h"
#include "lib/base/toml_table.h"

namespace panelguard {
namespace {

template <typename Enum>
std::optional<Enum> As(std::optional<size_t> index) {
  return index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
}

std::optional<Level> ReadLevel(const TomlTable& table, std::string_view key) {
  if (!table.IsText(key)) {
    const auto raw = table.Count(key, 0, kHighestLevel);
    return raw ? std::optional(Level{.value = *raw}) : std::nullopt;
  }
  const std::string text = table.Text(key).value_or("");
  try {
    return ParseLevel(text);
  } catch (const InputError& error) {
    throw table.Error(key, fmt::format("is unclear: {}", error.what()));
  }
}

std::optional<GateMode> ReadGate(const TomlTable& table) {
  if (!table.Has("gate")) return std::nullopt;
  if (!table.IsText("gate"))
    return table.Flag("gate").value_or(false) ? GateMode::kOn : GateMode::kOff;
  if (ToUpper(table.Text("gate").value_or("")) == "AUTO") return GateMode::kAuto;
  throw table.Error("gate", "must be \"auto\", or true or false without quotes");
}

PanelConfig ReadPanel(const TomlTable& table, const std::string& file) {
  table.AllowOnly({"model", "backlight", "min_brightness", "max_brightness", "zero", "enforce",
                   "gate", "restore", "rewrite_after_blank", "temperature_sensor", "drive"});
  const auto min = ReadLevel(table, "min_brightness");
  const auto max = ReadLevel(table, "max_brightness");
  if (max && max->value == 0) throw table.Error("max_brightness", "is 0, which is darkness");
  if (min && max && min->out_of == max->out_of && min->value > max->value) {
    throw table.Error("min_brightness", "is above 'max_brightness'");
  }
  PanelConfig panel{.model = Locate(table.Text("model"), table, "model", file),
                    .backlight = Locate(table.Text("backlight"), table, "backlight", file),
                    .min_brightness = Locate(min, table, "min_brightness", file),
                    .max_brightness = Locate(max, table, "max_brightness", file),
                    .zero = As<Zero>(table.Choice("zero", {"auto", "off", "floor"})),
                    .enforce = table.Flag("enforce"),
                    .gate = ReadGate(table),
                    .restore = table.Flag("restore"),
                    .rewrite_after_blank = table.Flag("rewrite_after_blank"),
                    .temperature_sensor = table.Text("temperature_sensor")};
  panel.where = fmt::format("{}:{}", file, table.line());
  if (const auto drive = table.Table("drive")) panel.drive = ReadDrive(*drive, file);
  return panel;
}

void Override(PanelConfig& panel, const PanelConfig& later) {
  Take(panel.model, later.model);
  Take(panel.backlight, later.backlight);
  Take(panel.min_brightness, later.min_brightness);
  Take(panel.max_brightness, later.max_brightness);
  Take(panel.zero, later.zero);
  Take(panel.enforce, later.enforce);
  Take(panel.gate, later.gate);
  Take(panel.restore, later.restore);
  Take(panel.rewrite_after_blank, later.rewrite_after_blank);
  Take(panel.temperature_sensor, later.temperature_sensor);
  if (later.drive) (panel.drive ? *panel.drive : panel.drive.emplace()).Override(*later.drive);
  panel.where = later.where;
}

// A set in brackets stands for one character, and says more of it than a question mark does.
int Narrowness(std::string_view pattern) {
  int narrowness = 0;
  bool in_set = false;
  for (const char c : pattern) {
    if (!in_set && c != '*') narrowness += c == '?' ? 1 : c == '[' ? 2 : 3;
    in_set = c == '[' || (in_set && c != ']');
  }
  return narrowness;
}

void ReadPattern(const TomlTable& panels, const std::string& key, const TomlTable& table,
                 const std::string& file, Config& config) {
  constexpr size_t kLongestPattern = 64;
  constexpr size_t kMostPatterns = 100;
  const std::string pattern(Trim(key));
  if (config.patterns.size() == kMostPatterns)
    throw panels.Error(key, fmt::format("is one more than {} patterns", kMostPatterns));
  if (pattern.size() > kLongestPattern || !MatchesAnyConnector(pattern))
    throw panels.Error(key,
                       R"(matches no connector as the kernel names them; try one like "eDP-*")");
  if (table.Has("drive"))
    throw table.Error("drive", "is one panel's wiring, so its section must name one connector");
  config.patterns[pattern] = ReadPanel(table, file);
}

}  // namespace

PanelConfig Config::For(const std::string& connector) const {
  std::multimap<int, const PanelConfig*> matching;
  for (const auto& [pattern, section] : patterns) {
    if (MatchesConnector(pattern, connector)) matching.emplace(Narrowness(pattern), &section);
  }
  PanelConfig panel;
  for (const auto& [narrowness, section] : matching) panelguard::Override(panel, *section);
  if (const auto own = panels.find(connector); own != panels.end())
    panelguard::Override(panel, own->second);
  return panel;
}

void Config::Override(const Config& later) {
  Take(unlisted, later.unlisted);
  for (const auto& [connector, panel] : later.panels)
    panelguard::Override(panels[connector], panel);
  for (const auto& [pattern, panel] : later.patterns)
    panelguard::Override(patterns[pattern], panel);
}

Config ParseConfig(std::string_view bytes, const std::string& file) {
  const TomlTable root = TomlTable::Parse(bytes);
  root.CheckFormat(kConfigFormat);
  root.AllowOnly({"format", "unlisted", "panel"});
  Config config{.unlisted = As<Unlisted>(root.Choice("unlisted", {"monitor", "conservative"}))};
  const auto panels = root.Table("panel");
  if (!panels) return config;
  for (const std::string& key : panels->Keys()) {
    if (const auto table = IsConnectorPattern(key) ? panels->Table(key) : std::nullopt) {
      ReadPattern(*panels, key, *table, CleanText(file), config);
      continue;
    }
    const auto connector = ConnectorName(key);
    if (!connector) throw panels->Error(key, NotAConnector(key));
    const auto table = panels->Table(key);
    if (table && !config.panels.emplace(*connector, ReadPanel(*table, CleanText(file))).second) {
      throw panels->Error(key, fmt::format("is a second section for {}", *connector));
    }
  }
  return config;
}

}  // namespace panelguard
