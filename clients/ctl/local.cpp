#include "clients/ctl/local.h"

#include <fcntl.h>

#include "clients/ctl/output.h"
#include "lib/base/error.h"
#include "system/firmware_reader.h"
#include "system/inventory.h"

namespace panelguard::ctl {

SettingsLoader LoaderFor(const Options& options) {
  return {options.database.empty() ? DefaultDatabaseDir() : options.database, options.config_dir};
}

Settings LoadSettings(const Options& options) {
  Settings settings = LoaderFor(options).Load();
  for (const std::string& problem : settings.problems) Complain(problem);
  return settings;
}

std::vector<PanelFacts> LocalPanels(const Options& options, const Config& config) {
  const Inventory inventory = ScanDevices();
  auto choices = ChooseBacklights(inventory, config);
  std::vector<PanelFacts> panels;
  for (const ConnectorDevice& connector : inventory.connectors) {
    if (!connector.present || (!options.panel.empty() && connector.name != options.panel)) continue;
    panels.push_back({connector, choices[connector.name], config.For(connector.name)});
    panels.back().connector.firmware = ReadFirmware(connector);
  }
  return panels;
}

std::vector<PanelFacts> RequireLocalPanels(const Options& options, const Config& config) {
  auto panels = LocalPanels(options, config);
  if (!panels.empty()) return panels;
  throw IoError(options.panel.empty() ? "no built-in panel is connected"
                                      : "no panel on " + options.panel);
}

std::string ReadInput(const std::string& file) {
  if (file == "-") return ReadToEnd(STDIN_FILENO);
  // Unlike the daemon, a command may wait for a pipe.
  const UniqueFd fd(open(file.c_str(), O_RDONLY | O_CLOEXEC));
  if (!fd) throw InputError(LastError());
  return ReadToEnd(fd.get());
}

}  // namespace panelguard::ctl
