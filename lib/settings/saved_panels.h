#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/edid/edid.h"
#include "lib/settings/level_text.h"

namespace panelguard {

inline constexpr int kStateFormat = 1;

// Card numbers and backlight names change between boots, so neither is part of this.
struct PanelKey {
  std::string device;     // The card's parent.
  std::string connector;  // As numbered within that device.
  std::string edid;       // Empty while the panel is unidentified.

  bool operator==(const PanelKey&) const = default;
};

std::string EdidKey(const Edid& edid);

// A raw limit of the config, with the range that its light had when the value was first read.
struct RawLimit {
  std::string key;  // "min_brightness" or "max_brightness"
  std::string light;
  Level level;

  bool operator==(const RawLimit&) const = default;
};

// A panel's record in state.json.
struct SavedState {
  PanelKey key;
  std::optional<Level> level;  // The last lit one.
  uint64_t lit_seconds = 0;

  bool operator==(const SavedState&) const = default;
};

// In limits.json: the owner's own choices.
struct SavedLimits {
  PanelKey key;
  std::optional<Level> min;
  std::optional<double> min_duty_percent;  // What the GPU showed at `min`.
  std::optional<Level> max;
  std::string backlight;
  std::vector<RawLimit> raw_limits;
  std::optional<bool> gate;
  bool fought = false;  // Another program has fought the limits, which raises a gate set to "auto".

  bool operator==(const SavedLimits&) const = default;
};

// In boot.json: what a restarted daemon has to know.
struct SavedBoot {
  PanelKey key;
  std::optional<Level> level;         // Of a direct drive that is dark.
  std::vector<std::string> restored;  // Backlights that were given the saved level.
  bool switched_off = false;
  bool temporary_off = false;        // By a temporary request, which a crash ends...
  std::optional<Level> owner_level;  // ...and the level to come back to.
  uint32_t requested_hz = 0;         // From SetPwmFrequency...
  uint32_t configured_hz = 0;        // ...which lasts while the config still says this.
  std::string edid_hex;              // For a panel that loses its EDID along with its supply.

  bool operator==(const SavedBoot&) const = default;
};

// The contents of one of those three files.
template <typename Record>
class SavedPanels {
 public:
  // Throws InputError if the file is damaged or of a newer format.
  static SavedPanels Parse(std::string_view bytes);
  std::string Serialize() const;

  // The panel's record, under `key`; a blank one if the panel is new.
  Record Get(const PanelKey& key) const;

  // Returns whether anything changed.
  bool Put(Record record);

 private:
  std::optional<size_t> Own(const PanelKey& key) const;

  std::vector<Record> records_;  // The most recently changed first.
};

}  // namespace panelguard
