#include "lib/gate/sysfs_number.h"

#include <charconv>
#include <memory>

namespace panelguard {

// kstrtoul() with a base of 10 or 0.
std::errc ParseSysfsNumber(std::string_view text, uint64_t& number, bool decimal) {
  text = text.substr(0, text.find('\0'));
  if (text.starts_with('+')) text.remove_prefix(1);
  if (text.ends_with('\n')) text.remove_suffix(1);
  int base = !decimal && text.starts_with('0') ? 8 : 10;
  if (!decimal && (text.starts_with("0x") || text.starts_with("0X"))) {
    base = 16;
    text.remove_prefix(2);
  }
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  return error == std::errc() && stop != std::to_address(text.end()) ? std::errc::invalid_argument
                                                                     : error;
}

}  // namespace panelguard
