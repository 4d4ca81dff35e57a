#include "lib/plan/drive_caveats.h"

#include "lib/light/direct/direct_light.h"

namespace panelguard {
namespace {

constexpr const char* kSupplyStaysOnAs = "the supply does not go off, as ";

}  // namespace

std::string SupplyStaysOn(const DriveCaveats& caveats) {
  return kSupplyStaysOnAs + caveats.supply_kept_on +
         "; in the device tree, give the panel a switched regulator of its own";
}

std::vector<std::string> DriveNotes(const DriveCaveats& caveats) {
  std::vector<std::string> notes = caveats.others;
  if (!caveats.supply_kept_on.empty()) notes.push_back(SupplyStaysOn(caveats));
  if (caveats.may_light_in_sleep) notes.emplace_back(kMayLightInSleep);
  return notes;
}

bool SaysWhySupplyIsOn(const std::string& note) {
  return note == kSupplyKeptForVideo || note.starts_with(kSupplyStaysOnAs);
}

}  // namespace panelguard
