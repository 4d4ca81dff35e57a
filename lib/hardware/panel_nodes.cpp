#include "lib/hardware/panel_nodes.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "lib/base/connector_name.h"

namespace panelguard {
namespace {

std::string NodeParent(const std::string& path) { return path.substr(0, path.rfind('/')); }

std::string NodeName(const std::string& path) {
  const std::string last = path.substr(path.rfind('/') + 1);
  return last.substr(0, last.find('@'));
}

// The device that a port or an endpoint belongs to.
std::string PortOwner(std::string path) {
  const std::set<std::string> parts = {"endpoint", "port", "ports", "in-ports", "out-ports"};
  while (parts.contains(NodeName(path)) && NodeParent(path) != path) path = NodeParent(path);
  return path;
}

bool Mentions(const TreeNode& node, std::string_view word) {
  return std::ranges::any_of(node.compatible, [&](const std::string& name) {
    return name.find(word) != std::string::npos;
  });
}

class DisplayGraph {
 public:
  explicit DisplayGraph(const std::vector<TreeNode>& tree) {
    std::map<uint32_t, std::string> by_phandle;
    for (const TreeNode& node : tree) {
      nodes_[node.path] = &node;
      if (node.phandle != 0) by_phandle[node.phandle] = node.path;
    }
    for (const TreeNode& node : tree) {
      for (const uint32_t link : node.links) {
        if (by_phandle.contains(link)) Join(PortOwner(node.path), PortOwner(by_phandle[link]));
      }
      // DSI and AUX carry their devices as children, and need no endpoints for that.
      const std::string parent = NodeParent(node.path);
      if (node.compatible.empty()) continue;
      if (NodeName(parent) == "aux-bus") Join(NodeParent(parent), node.path);
      if (node.bus == "mipi-dsi" || NodeName(parent).find("dsi") != std::string::npos)
        Join(parent, node.path);
    }
  }

  const TreeNode* Find(const std::string& path) const {
    const auto found = nodes_.find(path);
    return found != nodes_.end() ? found->second : nullptr;
  }

  // By what it says it is, or by its driver. A panel's regulator is often named after it.
  static bool SurelyPanel(const TreeNode& node) {
    if (Mentions(node, "regulator") || Mentions(node, "backlight") || Mentions(node, "mcu"))
      return false;
    return node.backlight != 0 || Mentions(node, "panel") ||
           node.driver.find("panel") != std::string::npos;
  }

  // The panels that a card's picture can reach.
  std::set<const TreeNode*> PanelsFrom(const std::string& card) const {
    std::set<const TreeNode*> panels;
    if (card.empty()) return panels;
    std::vector<std::string> waiting = {card};
    for (const auto& [path, neighbours] : edges_) {
      if (path.starts_with(card + '/')) waiting.push_back(path);
    }
    for (std::set<std::string> visited; !waiting.empty();) {
      const std::string path = std::move(waiting.back());
      waiting.pop_back();
      const TreeNode* node = Find(path);
      if (node == nullptr || !visited.insert(path).second) continue;
      if (SurelyPanel(*node) || (path != card && EndsInPanel(*node))) {
        panels.insert(node);
      } else {
        std::ranges::copy(Neighbours(path), std::back_inserter(waiting));
      }
    }
    // A camera ends a pipeline too, so a guess counts only where nothing is sure.
    const auto guessed = [](const TreeNode* node) { return !SurelyPanel(*node); };
    if (!std::ranges::all_of(panels, guessed)) std::erase_if(panels, guessed);
    return panels;
  }

  // The type of connector that the panel would be on. Empty if nothing tells.
  std::string_view TypeOf(const TreeNode& panel) const {
    if (panel.bus == "mipi-dsi") return "DSI";
    if (panel.bus == "dp-aux") return "eDP";
    std::vector<const TreeNode*> witnesses = {&panel};
    for (const std::string& path : Neighbours(panel.path)) witnesses.push_back(DeviceAt(path));
    const std::pair<const char*, const char*> signs[] = {
        {"lvds", "LVDS"}, {"ldb", "LVDS"},     {"edp", "eDP"}, {"dpi", "DPI"},
        {"dsi", "DSI"},   {"parallel", "DPI"}, {"rgb", "DPI"}};
    for (const TreeNode* witness : witnesses) {
      for (const auto& [word, type] : signs) {
        if (witness != nullptr && Mentions(*witness, word)) return type;
      }
    }
    return "";
  }

 private:
  void Join(const std::string& one, const std::string& other) {
    edges_[one].insert(other);
    edges_[other].insert(one);
  }

  // One output of a device may have a node with no `compatible`, as an LDB's channels do.
  const TreeNode* DeviceAt(const std::string& path) const {
    const TreeNode* node = Find(path);
    return node != nullptr && node->compatible.empty() ? Find(NodeParent(path)) : node;
  }

  std::set<std::string> Neighbours(const std::string& path) const {
    const auto found = edges_.find(path);
    return found != edges_.end() ? found->second : std::set<std::string>();
  }

  // Whatever else ends a pipeline has a driver of another kind, or names the part that it is.
  bool EndsInPanel(const TreeNode& node) const {
    const auto parts = {"connector", "hdmi", "dsi",  "lvds", "-dp",    "edp",    "display",
                        "mixer",     "tcon", "lcdc", "vop",  "bridge", "encoder"};
    return Neighbours(node.path).size() == 1 && !node.compatible.empty() && node.driver.empty() &&
           node.bus != "i2c" && Exits(node) == 1 &&
           std::ranges::none_of(parts, [&](const char* part) { return Mentions(node, part); });
  }

  // A panel has one port, or its bus in place of one. An output with nothing on it usually has two.
  int Exits(const TreeNode& node) const {
    int count = 0;
    for (auto at = nodes_.lower_bound(node.path + '/');
         at != nodes_.end() && at->first.starts_with(node.path + '/'); ++at)
      count += NodeName(at->first) == "port" ? 1 : 0;
    return count == 0 && Neighbours(node.path).contains(NodeParent(node.path)) ? 1 : count;
  }

  std::map<std::string, const TreeNode*> nodes_;
  std::map<std::string, std::set<std::string>> edges_;
};

class NodePairing {
 public:
  using Fits = std::function<bool(const ConnectorDevice&, const TreeNode&)>;

  NodePairing(std::vector<ConnectorDevice*> connectors, std::set<const TreeNode*> panels)
      : connectors_(std::move(connectors)), panels_(std::move(panels)) {}

  // Pairs a connector and a panel where each is the only one that fits the other.
  void Apply(const Fits& fits) {
    for (ConnectorDevice* connector : std::vector(connectors_)) {
      const auto fitting = [&](const TreeNode* panel) { return fits(*connector, *panel); };
      if (std::ranges::count_if(panels_, fitting) != 1) continue;
      const TreeNode* panel = *std::ranges::find_if(panels_, fitting);
      if (std::ranges::count_if(connectors_,
                                [&](const auto* other) { return fits(*other, *panel); }) != 1)
        continue;
      connector->panel_node = panel->path;
      connector->panel_device = panel->device;
      connector->compatible = panel->compatible;
      connector->backlight_phandle = panel->backlight;
      std::erase(connectors_, connector);
      panels_.erase(panel);
    }
  }

 private:
  std::vector<ConnectorDevice*> connectors_;
  std::set<const TreeNode*> panels_;
};

}  // namespace

void AttachPanelNodes(const std::vector<TreeNode>& tree, std::vector<ConnectorDevice>& connectors) {
  const DisplayGraph graph(tree);
  std::set<const TreeNode*> panels;
  for (const TreeNode& node : tree) {
    if (DisplayGraph::SurelyPanel(node)) panels.insert(&node);
  }
  std::vector<ConnectorDevice*> open;
  std::map<std::string, std::set<const TreeNode*>> reached;  // By card.
  std::set<const TreeNode*> on_some_card;
  for (ConnectorDevice& connector : connectors) {
    const bool unknown =
        ConnectorType(connector.name) == "Unknown" && !connector.IsFirmwareFramebuffer();
    if (!unknown && !IsBuiltIn(connector.name)) continue;
    open.push_back(&connector);
    reached[connector.card] = graph.PanelsFrom(connector.device_node);
    on_some_card.insert(reached[connector.card].begin(), reached[connector.card].end());
    if (const TreeNode* own = graph.Find(connector.panel_node)) panels.insert(own);
  }
  panels.insert(on_some_card.begin(), on_some_card.end());
  // Only where nothing better is known does a name count, and then only the binding's own.
  for (const TreeNode& node : panels.empty() ? std::span(tree) : std::span<const TreeNode>()) {
    if (NodeName(node.path) == "panel" && !Mentions(node, "regulator")) panels.insert(&node);
  }

  const auto reaches = [&](const ConnectorDevice& connector, const TreeNode& panel) {
    return reached[connector.card].contains(&panel);
  };
  const auto typed = [&](const ConnectorDevice& connector, const TreeNode& panel) {
    return graph.TypeOf(panel) == ConnectorType(connector.name);
  };
  const auto stray = [&](const ConnectorDevice& connector, const TreeNode& panel) {
    return !on_some_card.contains(&panel) && reached[connector.card].empty() &&
           connector.device.find("/usb") == std::string::npos;
  };
  NodePairing pairing(open, panels);
  pairing.Apply(
      [](const auto& connector, const auto& panel) { return connector.panel_node == panel.path; });
  pairing.Apply([&](const auto& connector, const auto& panel) {
    return reaches(connector, panel) && typed(connector, panel);
  });
  pairing.Apply(reaches);
  pairing.Apply([&](const auto& connector, const auto& panel) {
    return stray(connector, panel) && typed(connector, panel);
  });
  for (const bool built_in : {true, false}) {
    pairing.Apply([&](const auto& connector, const auto& panel) {
      return (reaches(connector, panel) || stray(connector, panel)) &&
             (IsBuiltIn(connector.name) || !built_in);
    });
  }
}

}  // namespace panelguard
