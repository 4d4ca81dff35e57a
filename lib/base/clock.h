#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <optional>

namespace panelguard {

// Monotonic time stands still during sleep, so a wait measured with it is never too short.
using TimePoint = std::chrono::steady_clock::time_point;
using Millis = std::chrono::milliseconds;
using Clock = std::function<TimePoint()>;

// When something is next due. Empty means never.
using Deadline = std::optional<TimePoint>;

inline Deadline Earliest(Deadline a, Deadline b) {
  if (a && b) return std::min(*a, *b);
  return a ? a : b;
}

}  // namespace panelguard
