#pragma once

#include <cstdint>
#include <string_view>
#include <system_error>

namespace panelguard {

// Reads a write to a numeric attribute as the kernel does, with the kernel's errors. Unless
// `decimal`, "0x" and a leading "0" choose the base.
std::errc ParseSysfsNumber(std::string_view text, uint64_t& number, bool decimal = false);

}  // namespace panelguard
