#include "lib/gate/gate_scale.h"

#include <algorithm>

namespace panelguard {
namespace {

// `part` of `whole`, as the nearest share of `span`.
uint32_t NearestShare(uint32_t part, uint32_t whole, uint32_t span) {
  return whole == 0 ? span : static_cast<uint32_t>((uint64_t{part} * span + whole / 2) / whole);
}

}  // namespace

uint32_t GateScale::Real(uint32_t shown) const {
  if (shown == 0) return zero_level;
  return floor + NearestShare(std::min(shown, max_level) - 1, max_level - 1, ceiling - floor);
}

uint32_t GateScale::Shown(uint32_t real) const {
  if (real == 0) return 0;
  return 1 + NearestShare(std::clamp(real, floor, ceiling) - floor, ceiling - floor, max_level - 1);
}

}  // namespace panelguard
