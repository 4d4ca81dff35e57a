#include "system/device_tree.h"

#include <endian.h>

#include <algorithm>
#include <cstring>

#include "lib/base/text.h"
#include "system/files.h"
#include "system/sysfs.h"

namespace panelguard {
namespace {

std::vector<uint32_t> ReadCells(const Path& property) {
  const std::string bytes = sysfs::ReadBytes(property);
  std::vector<uint32_t> cells(bytes.size() / sizeof(uint32_t));
  for (size_t i = 0; i < cells.size(); ++i) {
    std::memcpy(&cells[i], &bytes[i * sizeof(uint32_t)], sizeof(uint32_t));
    cells[i] = be32toh(cells[i]);
  }
  return cells;
}

uint32_t ReadCell(const Path& property) {
  const auto cells = ReadCells(property);
  return cells.empty() ? 0 : cells[0];
}

std::vector<std::string> ReadCompatible(const Path& node) {
  const std::string bytes = sysfs::ReadBytes(node / "compatible");
  std::vector<std::string> names;
  for (const auto name : Split(bytes, std::string_view("\0", 1))) names.push_back(CleanText(name));
  return names;
}

bool IsPanel(const Path& device) {
  if (!Exists(device / "of_node")) return false;
  return LinkName(device / "driver").find("panel") != std::string::npos ||
         LinkName(device / "of_node").starts_with("panel") || Exists(device / "of_node/backlight");
}

void Attach(const Path& node, ConnectorDevice& connector) {
  connector.compatible = ReadCompatible(node);
  connector.backlight_phandle = ReadCell(node / "backlight");
}

}  // namespace

void ReadBacklightNode(BacklightDevice& backlight) {
  const Path node = Path(backlight.parent) / "of_node";
  if (backlight.parent.empty() || !Exists(node)) return;
  backlight.phandle = ReadCell(node / "phandle");
  if (backlight.parent_driver == "pwm-backlight" ||
      std::ranges::count(ReadCompatible(node), "pwm-backlight") > 0) {
    backlight.pwm_node = {.pwms = ReadCells(node / "pwms"),
                          .levels = ReadCells(node / "brightness-levels"),
                          .interpolated_steps = ReadCell(node / "num-interpolated-steps")};
  }
}

void ReadPanelNodes(std::vector<ConnectorDevice>& connectors) {
  for (ConnectorDevice& connector : connectors)
    Attach(Path(connector.syspath) / "of_node", connector);
  // Without a link from the connector, only one panel on one connector is beyond doubt.
  if (connectors.size() != 1 || !connectors[0].compatible.empty()) return;
  std::vector<Path> panels;
  for (const char* bus : {"platform", "mipi-dsi", "dp-aux"}) {
    for (const Path& device : ListDirectory(Path("/sys/bus") / bus / "devices")) {
      if (IsPanel(device)) panels.push_back(device);
    }
  }
  if (panels.size() == 1) Attach(panels[0] / "of_node", connectors[0]);
}

}  // namespace panelguard
