#include "lib/plan/drive_caveats.h"

namespace panelguard {

std::string SupplyStaysOn(const DriveCaveats& caveats) {
  return "the supply does not go off, as " + caveats.supply_kept_on +
         "; in the device tree, give the panel a switched regulator of its own";
}

std::vector<std::string> DriveNotes(const DriveCaveats& caveats) {
  std::vector<std::string> notes = caveats.others;
  if (!caveats.supply_kept_on.empty()) notes.push_back(SupplyStaysOn(caveats));
  if (caveats.may_light_in_sleep) notes.emplace_back(kMayLightInSleep);
  return notes;
}

}  // namespace panelguard
