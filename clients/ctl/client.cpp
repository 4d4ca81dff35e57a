#include "clients/ctl/client.h"

#include <algorithm>
#include <cctype>

#include "dbus/logind_names.h"
#include "lib/base/error.h"
#include "system/devices/inventory.h"

namespace panelguard::ctl {
namespace {

using PropertyMap = std::map<std::string, sdbus::Variant>;

std::string SnakeCase(const std::string& name) {
  std::string snake;
  for (const char c : name) {
    const auto lower = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    if (lower != c && !snake.empty()) snake += '_';
    snake += lower;
  }
  return snake;
}

void AddValue(Json& object, const std::string& key, const sdbus::Variant& value) {
  const std::string signature = value.peekValueType();
  const auto add = [&]<typename T>(const char* wanted) {
    if (signature == wanted) object[key] = value.get<T>();
  };
  add.template operator()<std::string>("s");
  add.template operator()<bool>("b");
  add.template operator()<uint16_t>("q");
  add.template operator()<uint32_t>("u");
  add.template operator()<uint64_t>("t");
  add.template operator()<double>("d");
  add.template operator()<std::vector<std::string>>("as");
  add.template operator()<std::map<std::string, std::string>>("a{ss}");
  add.template operator()<std::map<std::string, double>>("a{sd}");
}

int ForEachPath(Client& client, const std::vector<std::string>& paths, const PanelAction& action) {
  int status = kFine;
  for (const std::string& path : paths) {
    try {
      action(client, path);
    } catch (const sdbus::Error& error) {
      Complain(ConnectorAt(path) + ": " + Explain(error));
      status = kFailed;
    }
  }
  return status;
}

}  // namespace

Json ToJson(const PropertyMap& properties) {
  Json object = Json::object();
  for (const auto& [name, value] : properties) AddValue(object, SnakeCase(name), value);
  return object;
}

Client::Client() {
  try {
    connection_ = sdbus::createSystemBusConnection();
  } catch (const sdbus::Error& error) {
    throw IoError("cannot reach the system bus: " + error.getMessage());
  }
}

Json Client::Snapshot(const std::string& panel, const std::string& owner) {
  const auto manager = bus::Proxy(*connection_, owner, kManagerPath);
  PropertyMap properties;
  manager->callMethod("GetAll")
      .onInterface(kPropertiesInterface)
      .withArguments(std::string(kManagerInterface))
      .storeResultsTo(properties);
  std::map<sdbus::ObjectPath, std::map<std::string, PropertyMap>> objects;
  manager->callMethod("GetManagedObjects")
      .onInterface(kObjectManagerInterface)
      .storeResultsTo(objects);

  Json panels = Json::array();
  for (auto& [path, interfaces] : objects) {
    if (!interfaces.contains(kPanelInterface) || (!panel.empty() && ConnectorAt(path) != panel))
      continue;
    panels.push_back(ToJson(interfaces[kPanelInterface]));
    panels.back()["path"] = std::string(path);
  }
  Json snapshot = ToJson(properties);
  snapshot["panels"] = panels;
  return snapshot;
}

std::vector<std::string> Client::Targets(const std::string& panel) {
  const sdbus::Variant listed =
      At(kManagerPath)->getProperty("Panels").onInterface(kManagerInterface);
  const auto objects = listed.get<std::vector<sdbus::ObjectPath>>();
  std::vector<std::string> paths(objects.begin(), objects.end());
  if (!panel.empty())
    std::erase_if(paths, [&](const auto& path) { return ConnectorAt(path) != panel; });
  if (paths.empty()) throw IoError(NoPanel(panel, "status"));
  if (paths.size() == 1) return paths;
  // If none has a backlight, the daemon gets to say why.
  auto lit = paths;
  std::erase_if(lit, [&](const auto& path) { return Text(Properties(path), "drive") == "none"; });
  return lit.empty() ? paths : lit;
}

std::vector<std::string> Client::InUse(std::vector<std::string> paths) {
  if (paths.size() < 2) return paths;
  std::vector<std::string> connectors(paths.size());
  std::ranges::transform(paths, connectors.begin(), ConnectorAt);
  connectors = ScanScreens(LidClosed()).InUse(connectors);
  std::erase_if(paths, [&](const std::string& path) {
    return std::ranges::count(connectors, ConnectorAt(path)) == 0;
  });
  return paths;
}

bool Client::LidClosed() {
  sdbus::Variant closed;
  try {
    bus::Proxy(*connection_, kLogindName, kLogindPath)
        ->callMethod("Get")
        .onInterface(kPropertiesInterface)
        .withTimeout(kLidTimeout)
        .withArguments(std::string(kLogindInterface), std::string("LidClosed"))
        .storeResultsTo(closed);
    return closed.get<bool>();
  } catch (const sdbus::Error&) {
    return false;  // The outputs still tell.
  }
}

std::string Client::Owner() {
  std::string owner;
  try {
    bus::Proxy(*connection_, kBusDriver, kBusDriverPath)
        ->callMethod("GetNameOwner")
        .onInterface(kBusDriver)
        .withArguments(std::string(kBusName))
        .storeResultsTo(owner);
  } catch (const sdbus::Error& error) {
    if (!error.getName().ends_with(".NameHasNoOwner")) throw;
  }
  return owner;
}

Json Client::Properties(const std::string& path) {
  PropertyMap properties;
  At(path)
      ->callMethod("GetAll")
      .onInterface(kPropertiesInterface)
      .withArguments(std::string(kPanelInterface))
      .storeResultsTo(properties);
  return ToJson(properties);
}

Json Client::Audit(const std::string& path) {
  std::vector<sdbus::Struct<std::string, std::string, std::string>> findings;
  At(path)->callMethod("Audit").onInterface(kPanelInterface).storeResultsTo(findings);
  Json checks = Json::array();
  for (const auto& finding : findings) {
    checks.push_back({{"check", std::get<0>(finding)},
                      {"result", std::get<1>(finding)},
                      {"detail", std::get<2>(finding)}});
  }
  return checks;
}

int ForEachPanel(const Options& options, const PanelAction& action) {
  Client client;
  return ForEachPath(client, client.Targets(options.panel), action);
}

int ForEachScreenInUse(const Options& options, const PanelAction& action) {
  Client client;
  return ForEachPath(client, client.InUse(client.Targets(options.panel)), action);
}

std::string Client::Darkness(const std::string& path) {
  const sdbus::Variant why = At(path)->getProperty("Darkness").onInterface(kPanelInterface);
  return why.get<std::string>();
}

std::string ConnectorAt(const std::string& path) {
  std::string name = path.substr(path.rfind('/') + 1);
  std::ranges::replace(name, '_', '-');
  return name;
}

std::string Explain(const sdbus::Error& error) {
  const std::string& name = error.getName();
  if (name.ends_with(".ServiceUnknown") || name.ends_with(".NameHasNoOwner")) {
    return "panelguardd is not running; try 'systemctl start panelguard'";
  }
  return error.getMessage();
}

}  // namespace panelguard::ctl
