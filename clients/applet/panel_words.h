#pragma once

#include <array>
#include <map>
#include <string>

#include "clients/applet/daemon_client.h"

// What a panel's card says.
namespace panelguard::applet {

using Words = std::map<std::string, const char*>;

// A word that a newer daemon has added stands for itself.
std::string Lookup(const Words& words, const std::string& key);

struct FactRow {
  std::string name;
  std::string figure;  // Empty if nothing is known, and the row is then left out.
  std::string state;   // What is done about the limit. Empty if nothing is.
  std::string meaning;
  bool in_force = false;
};

inline constexpr size_t kFactRows = 6;
std::array<FactRow, kFactRows> FactRows(const PanelProperties& panel);

std::string IdentityLine(const PanelProperties& panel);
std::string GateLine(const std::string& gate);

// Names, once, every limit that nothing is done about. Empty if there is none.
std::string UnprotectedLine(const PanelProperties& panel);

}  // namespace panelguard::applet
