#include "lib/plan/drive_caveats.h"

namespace panelguard {

std::string SupplyStaysOn(const DriveCaveats& caveats) {
  return "the supply does not go off, as " + caveats.supply_kept_on +
         "; in the device tree, give the panel a switched regulator of its own";
}

std::vector<std::string> SupplyNotes(const DriveCaveats& caveats) {
  std::vector<std::string> notes;
  if (caveats.supply_on_for_video) {
    notes.emplace_back(
        "only the backlight is off: the connector was sending video, and signals must be idle "
        "before the supply goes off");
  }
  if (!caveats.supply_kept_on.empty()) notes.push_back(SupplyStaysOn(caveats));
  if (caveats.real_pulse_illegal) notes.emplace_back(kChipTooCoarse);
  return notes;
}

std::vector<std::string> DriveNotes(const DriveCaveats& caveats) {
  std::vector<std::string> notes = SupplyNotes(caveats);
  notes.insert(notes.end(), caveats.others.begin(), caveats.others.end());
  if (caveats.may_light_in_sleep) notes.emplace_back(kMayLightInSleep);
  return notes;
}

}  // namespace panelguard
