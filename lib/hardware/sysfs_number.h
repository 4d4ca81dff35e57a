#pragma once

#include <cstdint>
#include <string_view>
#include <system_error>

namespace panelguard {

// Reads a write to a numeric attribute as the kernel does, with the kernel's errors.
std::errc ParseSysfsNumber(std::string_view text, uint64_t& number);

}  // namespace panelguard
