#pragma once

#include "lib/hardware/devices.h"
#include "lib/light/level/controller.h"
#include "system/storage/storage.h"

namespace panelguard {

// One panel's share of the storage.
class PanelStorage {
 public:
  PanelStorage(Storage& storage, const std::string& connector)
      : storage_(storage), place_{.connector = connector}, key_(place_) {}

  void Identify(const PanelKey& key);

  // state.json
  SavedState state() const { return storage_.state.Get(key_); }
  void RememberLevel(Level level);
  void AddLitTime(std::chrono::seconds time);

  // Takes `level` as the saved one, so that a coarse backlight does not round it for good.
  void AssumeLevel(Level level) { remembered_ = level; }

  // limits.json
  SavedLimits limits() const { return storage_.limits.Get(key_); }
  void EditLimits(const std::function<void(SavedLimits&)>& edit, const OnSaved& on_saved = {});

  // boot.json
  SavedBoot this_boot() const { return storage_.this_boot.Get(place_); }
  void EditThisBoot(const std::function<void(SavedBoot&)>& edit);

  // True once a boot for each name.
  bool FirstTimeThisBoot(const std::string& light);

  // A panel with no supply has no EDID, and must not lose its limits for that.
  void RecallEdid(ConnectorDevice& connector);

  // A dark direct drive has no duty to read back after a crash, so its level is kept too.
  void RememberPower(const LightState& before, const LightState& now, bool direct,
                     uint32_t max_level);

  TemporaryRecord temporary_record(uint32_t max_level) const;
  void SaveTemporaryRecord(const TemporaryRecord& record, uint32_t max_level);

  const Path& runtime_dir() const { return storage_.runtime_dir; }

 private:
  Storage& storage_;
  PanelKey place_;
  PanelKey key_;
  std::optional<Level> remembered_;
};

}  // namespace panelguard
