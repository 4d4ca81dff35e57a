#include "lib/edid/brightness_table.h"

#include <algorithm>
#include <array>

namespace panelguard {
namespace {

struct TableStep {
  uint32_t duty_of_255 = 0;
  uint32_t nits = 0;
};

// An LED's light goes with its duty. Makers round the nits freely, hence the factor of two.
bool InProportion(TableStep step, TableStep top) {
  const uint32_t by_nits = step.nits * top.duty_of_255;
  const uint32_t by_duty = step.duty_of_255 * top.nits;
  return by_nits > 0 && by_nits <= 2 * by_duty && by_duty <= 2 * by_nits;
}

bool Rises(TableStep from, TableStep to) {
  return from.duty_of_255 < to.duty_of_255 && from.nits < to.nits;
}

}  // namespace

std::optional<BrightnessTable> ReadBrightnessTable(ByteView descriptor) {
  constexpr std::array<uint8_t, 5> kStart = {0, 0, 0, 2, 0};
  if (descriptor.size() < kBrightnessTableEnd ||
      !std::ranges::equal(descriptor.first(kStart.size()), kStart))
    return std::nullopt;
  const TableStep lowest{descriptor[5], descriptor[8]};
  const TableStep middle{descriptor[6], descriptor[9]};
  const TableStep top{descriptor[7], 2U * descriptor[10]};
  // Some makers put text under the same tag, and no run of letters and digits spans so much.
  const bool dim_to_bright = 4 * lowest.duty_of_255 <= top.duty_of_255;
  if (!dim_to_bright || !Rises(lowest, middle) || !Rises(middle, top) ||
      !InProportion(lowest, top) || !InProportion(middle, top))
    return std::nullopt;
  return BrightnessTable{lowest.duty_of_255, lowest.nits, top.nits};
}

}  // namespace panelguard
