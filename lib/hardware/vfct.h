#pragma once

#include <optional>

#include "lib/base/bytes.h"
#include "lib/hardware/video_table.h"

namespace panelguard {

struct PciFunction {
  uint32_t bus = 0;
  uint32_t device = 0;
  uint32_t function = 0;
  uint32_t device_id = 0;  // 0 if unknown.
};

// AMD's ACPI table of video BIOS images, or one such image alone.
bool IsVfct(ByteView bytes);

// Takes the image of `gpu`, or with none given the first that has a figure. Throws InputError if
// the table is cut short, is something else, or has no such image.
VideoTable ParseVfct(ByteView bytes, const std::optional<PciFunction>& gpu = std::nullopt);

}  // namespace panelguard
