#include "system/storage/panel_storage.h"

#include "lib/base/text.h"
#include "lib/edid/edid_dump.h"

namespace panelguard {

void PanelStorage::Identify(const PanelKey& key) {
  if (key == key_) return;
  // Another panel in the same place starts its own record; an EDID that came late does not.
  if ((!key_.edid.empty() && !key.edid.empty()) || key.connector != key_.connector)
    remembered_.reset();
  key_ = key;
}

void PanelStorage::RememberLevel(Level level) {
  if (std::exchange(remembered_, level) == level) return;
  SavedState record = state();
  storage_.level_changed |= record.level != level;
  record.level = level;
  storage_.state.Put(record);
}

void PanelStorage::AddLitTime(std::chrono::seconds time) {
  SavedState record = state();
  record.lit_seconds += static_cast<uint64_t>(time.count());
  storage_.state.Put(record);
}

void PanelStorage::EditLimits(const std::function<void(SavedLimits&)>& edit,
                              const OnSaved& on_saved) {
  SavedLimits panel = limits();
  edit(panel);
  storage_.limits.Put(panel);
  storage_.limits.Save(on_saved);
}

bool PanelStorage::FirstTimeThisBoot(const std::string& light) {
  if (std::ranges::count(this_boot().restored, light) > 0) return false;
  EditThisBoot([&](SavedBoot& boot) { boot.restored.push_back(light); });
  return true;
}

void PanelStorage::EditThisBoot(const std::function<void(SavedBoot&)>& edit) {
  SavedBoot record = this_boot();
  edit(record);
  storage_.this_boot.Put(record);
  storage_.this_boot.Save();
}

void PanelStorage::RecallEdid(ConnectorDevice& connector) {
  if (connector.edid.parsed()) {
    EditThisBoot([&](SavedBoot& boot) { boot.edid_hex = ToHex(connector.edid.bytes()); });
  } else if (Bytes known = FromHex(this_boot().edid_hex); !known.empty()) {
    connector.edid = ConnectorEdid(std::move(known));
  }
}

void PanelStorage::RememberPower(const LightState& before, const LightState& now, bool direct,
                                 uint32_t max_level) {
  const bool unreadable = direct && !now.lit;
  if (now.switched_off == before.switched_off && now.lit == before.lit &&
      (!unreadable || now.level == before.level)) {
    return;
  }
  EditThisBoot([&](SavedBoot& boot) {
    boot.switched_off = now.switched_off;
    boot.level = unreadable ? std::optional(Level{now.level, max_level}) : std::nullopt;
  });
}

TemporaryRecord PanelStorage::temporary_record(uint32_t max_level) const {
  const SavedBoot boot = this_boot();
  TemporaryRecord record{.switched_off = boot.temporary_off};
  if (boot.owner_level)
    record.owner_level = boot.owner_level->Raw(max_level, Level::Round::kNearest);
  return record;
}

void PanelStorage::SaveTemporaryRecord(const TemporaryRecord& record, uint32_t max_level) {
  EditThisBoot([&](SavedBoot& boot) {
    const uint32_t level = record.owner_level.value_or(0);
    boot.temporary_off = record.switched_off;
    boot.owner_level = level > 0 ? std::optional(Level{level, max_level}) : std::nullopt;
  });
}

}  // namespace panelguard
