#include "lib/gate/mount_table.h"

#include <algorithm>
#include <charconv>
#include <map>

#include "lib/base/text.h"

namespace panelguard {
namespace {

uint64_t MountId(std::string_view text) {
  uint64_t id = 0;
  std::from_chars(text.data(), text.data() + text.size(), id);
  return id;
}

// A space, a tab, a newline and a backslash stand as three octal digits.
std::string UnescapeMountPoint(std::string_view text) {
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    char c = text[i];
    if (c == '\\' && i + 3 < text.size()) {
      std::from_chars(text.data() + i + 1, text.data() + i + 4, c, 8);
      i += 3;
    }
    plain += c;
  }
  return plain;
}

}  // namespace

std::vector<MountRow> ParseMountTable(std::string_view table) {
  constexpr size_t kFixedFields = 6;
  std::vector<MountRow> rows;
  for (const std::string_view line : Split(table, "\n")) {
    const auto fields = Split(line, " ");
    if (fields.size() < kFixedFields) continue;
    const auto dash = std::find(fields.begin() + kFixedFields, fields.end(), "-");
    if (fields.end() - dash < 3) continue;
    rows.push_back({MountId(fields[0]), MountId(fields[1]), UnescapeMountPoint(fields[4]),
                    std::string(dash[1]), std::string(dash[2]), fields[5].starts_with("ro")});
  }
  return rows;
}

bool StackedMount::ShouldBeReadOnly(std::optional<bool> before) const {
  // On anything else it is a container's bind, which owes nothing to what it covers.
  const bool follows = under.type == "sysfs" || under.source == mount.source;
  return before.value_or(follows ? under.read_only : mount.read_only);
}

std::vector<StackedMount> MountsOf(const std::vector<MountRow>& rows, std::string_view source) {
  std::map<uint64_t, const MountRow*> by_id;
  for (const MountRow& row : rows) by_id[row.id] = &row;
  std::vector<StackedMount> mounts;
  for (const MountRow& row : rows) {
    const auto parent = by_id.find(row.parent_id);
    if (row.source == source && parent != by_id.end()) mounts.push_back({row, *parent->second});
  }
  return mounts;
}

}  // namespace panelguard
