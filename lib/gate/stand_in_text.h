#pragma once

#include <algorithm>
#include <string_view>

namespace panelguard {

// The line that was last written to a plain file, from its text before and after. A writer may
// truncate the file, write over its start, or go on from its last write. Empty if nothing is new.
inline std::string_view LastWrittenLine(std::string_view before, std::string_view after) {
  auto at = static_cast<size_t>(std::ranges::mismatch(before, after).in2 - after.begin());
  if (at == after.size()) return "";
  if (at == before.size()) at = after.size() - 1;
  const size_t start = at == 0 ? 0 : after.rfind('\n', at - 1) + 1;
  return after.substr(start, after.find('\n', start) - start);
}

}  // namespace panelguard
