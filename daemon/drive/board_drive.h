#pragma once

#include <functional>
#include <string>

#include "daemon/drive/line_watch.h"
#include "daemon/drive/switch.h"

namespace panelguard {

// Which lines a [drive] section names.
struct Wiring {
  explicit Wiring(const DriveConfig& drive);
  bool operator==(const Wiring&) const = default;

  std::string pwm_device;
  uint32_t pwm_channel;
  std::optional<SwitchConfig> enable;
  std::optional<SwitchConfig> supply;
};

// A channel of /sys/class/pwm and its switches. Nothing is undone on destruction, so that a
// restart does not blink the panel.
class BoardDrive final : public DrivePort {
 public:
  // `watch` must outlive it.
  BoardDrive(Wiring wiring, const Path& runtime_dir, LineWatch& watch,
             std::function<bool()> signals_active);

  DriveReading Read() override;
  void Write(Line line, uint64_t value) override;
  bool Confirm(Line line) override;
  std::optional<Pulse> ReadRealPulse(const Pulse& requested) override;
  bool ReadSignalsActive() override { return signals_active_(); }

  // Looks for the files again: one that was exported anew has lost its watch.
  void Reopen() { open_ = false; }

 private:
  void Open();
  DriveReading ReadOpen();
  Path FileOf(Line line) const;

  Wiring wiring_;
  LineWatch& watch_;
  std::function<bool()> signals_active_;
  std::map<Line, std::unique_ptr<Switch>> switches_;
  Path channel_;
  bool open_ = false;
  bool distinct_ = false;  // Both switches have been found, and are not one line.
};

}  // namespace panelguard
