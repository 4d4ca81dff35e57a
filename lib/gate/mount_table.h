#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace panelguard {

// A row of /proc/PID/mountinfo.
struct MountRow {
  uint64_t id = 0;
  uint64_t parent_id = 0;
  std::string point;
  std::string type;
  std::string source;
  bool read_only = false;
};

// Damaged rows are left out.
std::vector<MountRow> ParseMountTable(std::string_view table);

// A mount that is read-only on top of a writable one, or the other way round.
struct MountMismatch {
  MountRow mount;
  bool on_sysfs = false;
};

std::vector<MountMismatch> MismatchesOf(const std::vector<MountRow>& rows, std::string_view source);

}  // namespace panelguard
