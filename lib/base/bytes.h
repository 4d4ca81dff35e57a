#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace panelguard {

using Bytes = std::vector<uint8_t>;
using ByteView = std::span<const uint8_t>;

inline ByteView AsBytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

// As much of the range as there is.
inline ByteView Slice(ByteView bytes, size_t at, size_t count = SIZE_MAX) {
  const ByteView rest = bytes.subspan(std::min(at, bytes.size()));
  return rest.first(std::min(count, rest.size()));
}

// Bytes beyond the end count as zero, as they do when Linux reads a short firmware block.
inline uint32_t LittleEndian(ByteView bytes, size_t at, size_t count) {
  const ByteView field = Slice(bytes, at, count);
  uint32_t value = 0;
  for (size_t i = field.size(); i-- > 0;) value = (value << 8) | field[i];
  return value;
}

inline bool HasSignature(ByteView bytes, size_t at, std::string_view signature) {
  return std::ranges::equal(Slice(bytes, at, signature.size()), AsBytes(signature));
}

}  // namespace panelguard
