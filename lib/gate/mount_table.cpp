#include "lib/gate/mount_table.h"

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

// The rows that have `word` as their `field`. A writer waits for this, so no other row is parsed.
std::vector<MountRow> RowsWith(std::string_view table, std::string_view MountRow::*field,
                               std::string_view word) {
  constexpr size_t kFixedFields = 6;
  std::vector<MountRow> rows;
  for (size_t at = table.find(word); at < table.size(); at = table.find(word, at)) {
    const size_t start = table.rfind('\n', at) + 1;
    at = std::min(table.find('\n', at), table.size());
    const auto fields = Split(table.substr(start, at - start), " ");
    ++at;
    if (fields.size() < kFixedFields) continue;
    const auto dash = std::find(fields.begin() + kFixedFields, fields.end(), "-");
    if (fields.end() - dash < 2) continue;
    const MountRow row{fields[0], fields[1], fields[2],
                       fields[4], dash[1],   fields[5].starts_with("ro")};
    if (row.*field == word) rows.push_back(row);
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
  for (const MountRow& row : RowsWith(table, &MountRow::type, type))
    points.push_back(UnescapeMountPoint(row.point));
  return points;
}

bool CoversOnlyReadOnlyMounts(std::string_view table, std::string_view device) {
  bool found = false;
  for (const MountRow& row : RowsWith(table, &MountRow::device, device)) {
    // A read-only copy is no way in, whatever it covers.
    if (row.read_only) continue;
    const auto parents = RowsWith(table, &MountRow::id, row.parent_id);
    if (parents.empty() || !parents[0].read_only) return false;
    found = true;
  }
  return found;
}

}  // namespace panelguard
