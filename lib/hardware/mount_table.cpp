#include "lib/hardware/mount_table.h"

#include <algorithm>
#include <charconv>

#include "lib/base/text.h"

namespace panelguard {
namespace {

struct MountRow {
  std::string_view id;
  std::string_view parent_id;
  std::string_view device;
  std::string_view point;
  std::string_view type;
  bool read_only;
};

std::vector<MountRow> MountRows(std::string_view table) {
  constexpr size_t kFixedFields = 6;
  std::vector<MountRow> rows;
  for (const std::string_view line : Split(table, "\n")) {
    const auto fields = Split(line, " ");
    if (fields.size() < kFixedFields) continue;
    const auto dash = std::find(fields.begin() + kFixedFields, fields.end(), "-");
    if (fields.end() - dash < 2) continue;
    rows.push_back(
        {fields[0], fields[1], fields[2], fields[4], dash[1], fields[5].starts_with("ro")});
  }
  return rows;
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

std::vector<std::string> MountPointsOfType(std::string_view table, std::string_view type) {
  std::vector<std::string> points;
  for (const MountRow& row : MountRows(table)) {
    if (row.type == type) points.push_back(UnescapeMountPoint(row.point));
  }
  return points;
}

bool CoversOnlyReadOnlyMounts(std::string_view table, std::string_view device) {
  const auto rows = MountRows(table);
  bool found = false;
  for (const MountRow& row : rows) {
    // A read-only copy is no way in, whatever it covers.
    if (row.device != device || row.read_only) continue;
    const auto parent = std::ranges::find(rows, row.parent_id, &MountRow::id);
    if (parent == rows.end() || !parent->read_only) return false;
    found = true;
  }
  return found;
}

}  // namespace panelguard
