#pragma once

#include <cstdint>
#include <optional>

namespace panelguard {

// Other programs keep a backlight's whole range. It lies in a straight line on floor to ceiling.
struct GateScale {
  uint32_t max_level = 1;
  uint32_t floor = 1;
  uint32_t ceiling = 1;
  uint32_t zero_level = 0;  // What a 0 stands for: itself, where that is legal.

  uint32_t Real(uint32_t shown) const;

  // Real() gives a legal level back. An illegal one shows as the nearer end.
  uint32_t Shown(uint32_t real) const;

  bool operator==(const GateScale&) const = default;
};

// What other programs have written to the gate. Of each file, only the latest value matters.
struct GateWrite {
  std::optional<uint32_t> shown_level;
  std::optional<bool> blanked;
};

// What the gate has to know, to answer without asking.
struct GateView {
  GateScale scale;
  uint32_t min_off_ms = 0;
  uint32_t shown_level = 0;
  bool level_held = false;  // Accepted, and not yet on the hardware.
  bool power_held = false;

  bool operator==(const GateView&) const = default;
};

}  // namespace panelguard
