#include "clients/ctl/automation.h"

#include "lib/auto/config.h"
#include "lib/base/toml_table.h"

namespace panelguard::ctl {

bool IsAbsent(const sdbus::Error& error) {
  return error.getName().ends_with(".ServiceUnknown") ||
         error.getName().ends_with(".NameHasNoOwner");
}

Json AutoProperties(Client& client) {
  std::map<std::string, sdbus::Variant> properties;
  bus::Proxy(client.connection(), kAutoName, kAutoPath)
      ->callMethod("GetAll")
      .onInterface(kPropertiesInterface)
      .withTimeout(kAutoTimeout)
      .withArguments(std::string(kAutoName))
      .storeResultsTo(properties);
  return ToJson(properties);
}

std::string DescribeLight(const Json& properties) {
  const double lux = properties.value("lux", -1.0);
  const double percent = properties.value("ambient_percent", -1.0);
  if (lux < 0) return "";
  return fmt::format("{:.0f} lux from {}{}", lux, Text(properties, "sensor"),
                     percent >= 0 ? fmt::format(", which calls for {:.0f}%", percent) : "");
}

void AddAutomation(Client& client, const Path& config_dir, Json& snapshot) {
  Json& problems = snapshot.at("problems");
  Json found;
  try {
    found = AutoProperties(client);
  } catch (const sdbus::Error& error) {
    const Path file = config_dir / automation::kConfigName;
    if (!IsAbsent(error)) {
      problems.push_back("panelguard-auto does not answer: " + error.getMessage());
    } else if (Exists(file)) {
      problems.push_back(CleanText(fmt::format("{} is not applied: {}", file.string(), kNoAuto)));
    }
    return;
  }
  problems.insert(problems.end(), found.at("problems").begin(), found.at("problems").end());
  snapshot["automation"] = found;
}

void PrintAutomation(const Json& snapshot) {
  if (!snapshot.contains("automation")) return;
  const Json& found = snapshot.at("automation");
  fmt::print("Automation: {}: {}\n", Text(found, "state"), Text(found, "reason"));
  for (const Json& reason : found.at("inhibitors"))
    fmt::print("  Kept awake  by {}\n", reason.get<std::string>());
  if (const std::string light = DescribeLight(found); !light.empty())
    fmt::print("  Light       {}\n", light);
  for (const Json& note : found.at("notes"))
    fmt::print("  Note        {}\n", note.get<std::string>());
}

bool IsAutoConfig(const Path& file) {
  const Path directory = std::filesystem::absolute(file).parent_path().filename();
  if (directory == "panelguard.d" || directory == "panels.d" ||
      file.filename() == "panelguard.toml")
    return false;
  if (file.filename() == automation::kConfigName) return true;
  try {
    const TomlTable root = TomlTable::Parse(ReadFile(file));
    return root.Has("idle") || root.Has("schedule") || root.Has("ambient") || root.Has("keys");
  } catch (const InputError&) {
    return false;  // Whichever parser gets the file meets the same error.
  }
}

void CheckAutoConfig(const Path& file, std::vector<std::string>& problems) {
  try {
    automation::ParseAutoConfig(ReadFile(file));
  } catch (const InputError& error) {
    problems.push_back(error.In(file));
  }
}

}  // namespace panelguard::ctl
