#pragma once

#include <cstdint>
#include <optional>

#include "lib/base/bytes.h"

namespace panelguard {

// Many laptop panels list three steps of brightness in a descriptor of the maker's own. No
// definition of it is published: the layout is inferred from collections of EDIDs.
struct BrightnessTable {
  uint32_t lowest_duty_of_255 = 0;
  uint32_t lowest_nits = 0;
  uint32_t top_nits = 0;

  double LowestDutyPercent() const { return 100.0 * lowest_duty_of_255 / 255; }
};

// How far into the descriptor the table reaches.
inline constexpr size_t kBrightnessTableEnd = 11;

// Empty unless the descriptor starts as such a table does, and its figures agree with each other.
std::optional<BrightnessTable> ReadBrightnessTable(ByteView descriptor);

}  // namespace panelguard
