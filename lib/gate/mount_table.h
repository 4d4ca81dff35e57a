#pragma once

#include <string>
#include <string_view>
#include <vector>

// Questions to the text of /proc/PID/mountinfo.
namespace panelguard {

std::vector<std::string> MountPointsOfType(std::string_view table, std::string_view type);

// Whether the file system on `device`, such as "0:52", is there, and only ever on top of a
// read-only mount.
bool CoversOnlyReadOnlyMounts(std::string_view table, std::string_view device);

}  // namespace panelguard
