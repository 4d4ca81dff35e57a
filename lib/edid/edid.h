#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/bytes.h"

namespace panelguard {

inline constexpr size_t kEdidBlockBytes = 128;

struct Timing {
  uint32_t pixel_clock_khz = 0;
  uint32_t width_px = 0;
  uint32_t height_px = 0;
  uint32_t h_total_px = 0;
  uint32_t v_total_lines = 0;
};

// The fields that tell one panel from another. Section numbers are from VESA E-EDID 1.4.
struct Edid {
  std::string vendor;
  uint16_t product = 0;
  uint32_t serial = 0;
  uint32_t width_cm = 0;
  uint32_t height_cm = 0;
  std::optional<Timing> timing;    // The first detailed timing.
  std::vector<std::string> texts;  // Name and text descriptors, as printable ASCII.
  std::vector<std::string> warnings;
};

bool HasEdidHeader(ByteView bytes);

// Throws InputError unless the base block is whole and its checksum is right. Faults in
// extensions only add warnings.
Edid ParseEdid(ByteView bytes);

// The base block alone, with every serial number blanked. Empty if there is no whole block.
Bytes WithoutSerials(ByteView bytes);

}  // namespace panelguard
