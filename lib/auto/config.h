#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/auto/time_text.h"

namespace panelguard::automation {

inline constexpr const char* kConfigName = "auto.toml";

struct IdleConfig {
  std::optional<Millis> dim_after;
  double dim_percent = 10;
  std::optional<Millis> off_after;
  bool swallow_when_dim = false;
};

// One [[schedule]].
struct Period {
  Weekdays days;  // On which it starts.
  Seconds from{};
  Seconds to{};                   // On the next day, unless it is after `from`.
  std::optional<double> percent;  // Empty means off.
  Millis wake_for = std::chrono::minutes(1);

  bool operator==(const Period&) const = default;
};

struct AutoConfig {
  IdleConfig idle;
  std::vector<Period> schedule;
  std::optional<std::string> sensor;  // An IIO device's name, or empty for any.

  bool WatchesInput() const;
  bool empty() const { return !WatchesInput() && schedule.empty() && !sensor; }
};

// Throws InputError.
AutoConfig ParseAutoConfig(std::string_view bytes);

}  // namespace panelguard::automation
