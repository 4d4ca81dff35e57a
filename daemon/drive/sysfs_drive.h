#pragma once

#include <functional>
#include <string>

#include "lib/light/direct_light.h"
#include "lib/settings/config.h"

namespace panelguard {

// Which lines a [drive] section names.
struct Wiring {
  explicit Wiring(const DriveConfig& drive);
  bool operator==(const Wiring&) const = default;

  std::string pwm_device;
  uint32_t pwm_channel;
  std::optional<std::string> enable;
  std::optional<std::string> supply;
};

// A channel of /sys/class/pwm and its switches. Nothing is undone on destruction, so that a
// restart does not blink the panel.
class SysfsDrive final : public DrivePort {
 public:
  SysfsDrive(Wiring wiring, std::function<bool()> signals_active)
      : wiring_(std::move(wiring)), signals_active_(std::move(signals_active)) {}

  Lines Read() override;
  void Write(Line line, uint64_t value) override;
  bool ReadSignalsActive() override { return signals_active_(); }

 private:
  void OpenChannel();

  Wiring wiring_;
  std::function<bool()> signals_active_;
  std::string channel_;  // Its directory.
};

}  // namespace panelguard
