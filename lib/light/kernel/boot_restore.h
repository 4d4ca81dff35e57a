#pragma once

#include <cstdint>

#include "lib/base/clock.h"

namespace panelguard {

// Defends the level that came back at boot. systemd-backlight may run after us, and raises a low
// level to 5% of the range, or 1% in later versions.
class BootRestore {
 public:
  // `found` is the level that the light had before.
  BootRestore(uint32_t restored, uint32_t found, uint32_t max_level, TimePoint now)
      : restored_(restored),
        max_level_(max_level),
        until_(IsSystemds(found) ? now : now + kWindow) {}

  // The level to write again, after the first write of another program's.
  std::optional<uint32_t> Undo(uint32_t written, TimePoint now) const {
    return now < until_ && IsSystemds(written) ? std::optional(restored_) : std::nullopt;
  }

 private:
  static constexpr Millis kWindow{10'000};

  bool IsSystemds(uint32_t level) const {
    return level > restored_ &&
           (level == std::max(max_level_ / 20, 1U) || level == std::max(max_level_ / 100, 1U));
  }

  uint32_t restored_;
  uint32_t max_level_;
  TimePoint until_;
};

}  // namespace panelguard
