#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Attributes vanish with their devices, so a failed read is ordinary here and returns nothing.
// Each call opens the file anew: a kept descriptor would outlive the device.
namespace panelguard::sysfs {

std::string ReadBytes(const std::string& path);

// Without the newline, or the NUL of a device-tree string.
std::string ReadText(const std::string& path);

std::optional<int64_t> ReadNumber(const std::string& path);

// Throws IoError.
void Write(const std::string& path, std::string_view value);

// dpms alone reads On even for a connector that was never given a mode.
bool ConnectorSendsVideo(const std::string& syspath);
bool ConnectorBlanked(const std::string& syspath);

}  // namespace panelguard::sysfs
