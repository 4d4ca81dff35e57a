#pragma once

#include "lib/hardware/panel_nodes.h"

namespace panelguard {

// The enabled nodes. Empty on a machine with no device tree.
std::vector<TreeNode> ReadDeviceTree();

// The path of a device's node. Empty if it has none.
std::string NodeOf(const std::string& syspath);

// Adds what the backlight's node says, if it has one.
void ReadBacklightNode(const std::vector<TreeNode>& tree, BacklightDevice& backlight);

}  // namespace panelguard
