#pragma once

#include "lib/hardware/devices.h"

namespace panelguard {

// An enabled node of the device tree.
struct TreeNode {
  std::string path;
  std::vector<std::string> compatible;
  uint32_t phandle = 0;
  uint32_t backlight = 0;
  std::vector<uint32_t> links;  // remote-endpoint, and a display subsystem's lists of its parts.
  std::optional<uint32_t> pwm_cells;

  // Of the device that was made from it, if any.
  std::string device;
  std::string bus;
  std::string driver;
};

// Gives each connector its panel's node, where the tree leaves no doubt. The kernel has no link
// between the two, so this follows the graph from the connector's card.
void AttachPanelNodes(const std::vector<TreeNode>& tree, std::vector<ConnectorDevice>& connectors);

}  // namespace panelguard
