#include "system/devices/device_tree.h"

#include <endian.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstring>
#include <map>

#include "lib/base/text.h"
#include "system/devices/sysfs.h"
#include "system/files.h"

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

// Lists the directory once, since most nodes have none of the properties that matter here.
void ReadNode(const Path& path, std::map<std::string, TreeNode>& nodes) {
  TreeNode node{.path = path};
  std::vector<Path> children;
  std::error_code error;
  for (std::filesystem::directory_iterator at(path, error), end; !error && at != end;
       at.increment(error)) {
    const Path& entry = at->path();
    const std::string name = entry.filename();
    if (std::error_code ignored; at->is_directory(ignored)) {
      if (!name.starts_with("__")) children.push_back(entry);  // Not the overlays' symbols.
    } else if (name == "status") {
      if (!sysfs::ReadText(entry).starts_with("ok")) return;
    } else if (name == "compatible") {
      node.compatible = ReadCompatible(path);
    } else if (name == "phandle") {
      node.phandle = ReadCell(entry);
    } else if (name == "backlight") {
      node.backlight = ReadCell(entry);
    } else if (name == "#pwm-cells") {
      node.pwm_cells = ReadCell(entry);
    } else if (name == "remote-endpoint" || name == "ports" || name == "allwinner,pipelines") {
      std::ranges::copy(ReadCells(entry), std::back_inserter(node.links));
    }
  }
  nodes.emplace(path, std::move(node));
  for (const Path& child : children) ReadNode(child, nodes);
}

// A device's node and the tree must be spelt alike to be compared.
Path Resolved(const Path& path) {
  std::array<char, PATH_MAX> resolved;
  return realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : "";
}

}  // namespace

std::string NodeOf(const std::string& syspath) {
  return syspath.empty() ? "" : Resolved(syspath + "/of_node");
}

std::vector<TreeNode> ReadDeviceTree() {
  std::map<std::string, TreeNode> nodes;
  if (const Path root = Resolved("/sys/firmware/devicetree/base"); !root.empty())
    ReadNode(root, nodes);
  for (const char* bus : {"platform", "i2c", "spi", "mipi-dsi", "dp-aux"}) {
    for (const Path& device : ListDirectory(Path("/sys/bus") / bus / "devices")) {
      const std::string path = NodeOf(device);
      if (!path.empty() && !nodes.contains(path)) ReadNode(path, nodes);
      const auto node = nodes.find(path);
      // A panel on I2C may make a DSI device of the same node; the first is the one with a light.
      if (node == nodes.end() || !node->second.driver.empty()) continue;
      node->second.device = Resolved(device);
      node->second.bus = bus;
      node->second.driver = LinkName(device / "driver");
    }
  }
  std::vector<TreeNode> tree;
  tree.reserve(nodes.size());
  for (auto& [path, node] : nodes) tree.push_back(std::move(node));
  return tree;
}

void ReadBacklightNode(const std::vector<TreeNode>& tree, BacklightDevice& backlight) {
  backlight.node = NodeOf(backlight.parent);
  if (backlight.node.empty()) return;
  const Path node = backlight.node;
  backlight.phandle = ReadCell(node / "phandle");
  if (backlight.parent_driver != "pwm-backlight" &&
      std::ranges::count(ReadCompatible(node), "pwm-backlight") == 0)
    return;
  PwmNode pwm{.pwms = ReadCells(node / "pwms"),
              .levels = ReadCells(node / "brightness-levels"),
              .interpolated_steps = ReadCell(node / "num-interpolated-steps")};
  const auto provider = std::ranges::find(tree, ReadCell(node / "pwms"), &TreeNode::phandle);
  if (provider != tree.end()) pwm.provider_cells = provider->pwm_cells;
  backlight.pwm_node = std::move(pwm);
}

}  // namespace panelguard
