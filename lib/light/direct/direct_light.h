#pragma once

#include <map>
#include <set>

#include "lib/light/direct/pwm_trim.h"
#include "lib/light/pacing.h"

namespace panelguard {

// The regulator behind a supply switch, which need not do as the switch says.
struct Rail {
  bool on = false;
  std::string kept_on;  // Why our switch cannot cut it. Empty if it can.
};

// All that one look at the hardware shows.
struct DriveReading {
  Lines lines;
  std::optional<Rail> rail;
  std::set<Line> written;  // By others since the last look, perhaps back to what they were.
  bool watched = true;     // Whether such a write raises an event.
  std::vector<std::string> caveats;
};

// A PWM channel and its switches. Reads and writes throw IoError.
class DrivePort {
 public:
  virtual ~DrivePort() = default;

  virtual DriveReading Read() = 0;
  virtual void Write(Line line, uint64_t value) = 0;

  // Drives a switch to the level that Read() gives, unless that level is confirmed. Returns
  // whether it did.
  virtual bool Confirm(Line line) = 0;

  // What the chip made of `requested`. Empty where the kernel does not show that.
  virtual std::optional<Pulse> ReadRealPulse(const Pulse& requested) = 0;

  // Whether the connector is sending video.
  virtual bool ReadSignalsActive() = 0;
};

struct DirectRules {
  PwmLimits limits;
  LevelRange range;
  uint32_t max_level = 0;
  uint64_t period_ns = 0;
  std::optional<bool> inverted;  // Empty means normal, unless the channel is found running.
};

// A panel whose lines only we drive.
class DirectLight final : public Light {
 public:
  // A lit panel keeps its level; a dark one comes on at `level`, unless `switched_off`.
  // `port` must outlive it.
  DirectLight(DrivePort& port, Clock clock, const DirectRules& rules, uint32_t level,
              bool switched_off);

  void Configure(const DirectRules& rules);

  void Run() override;
  void Retry() override;
  void SetLevel(uint32_t level) override;
  void SetPower(bool on) override;
  void Sleep() override;
  void Wake() override;
  bool AtRest() const override { return !busy_ || backoff_.GaveUp(); }
  LightState state() const override;

 private:
  void Advance();
  bool Confirm(const Lines& lines, bool at_goal);
  bool Trim(const Lines& lines, const Goal& goal);
  void Rest(const Lines& lines);
  Lines Take(const Step& step);
  const Lines& Look();
  void Adopt(const Lines& lines, TimePoint now);
  void Compare(const Lines& before, const DriveReading& reading, TimePoint now);
  void Report(Line line, uint64_t value, TimePoint now);
  bool inverted() const { return rules_.inverted.value_or(found_inverted_); }
  bool RestsLit(const Lines& lines) const { return inverted() && !lines.enable; }
  Power WantedPower(const Lines& lines);
  Goal GoalFor(const Lines& lines);

  DrivePort& port_;
  Clock clock_;
  DirectRules rules_;

  std::optional<DriveReading> reading_;  // Empty until the lines have been read once.
  std::optional<Step> unseen_;           // Our last write, until it has been read back.
  int unanswered_ = 0;                   // Writes in a row that changed nothing.
  Switched switched_;
  PwmTrim trim_;
  Pulse measured_;  // The request that `real_` came of.
  std::optional<Pulse> real_;
  bool found_inverted_ = false;
  bool starts_over_ = false;  // Another program has broken the sequence.
  uint32_t level_;
  bool level_requested_ = false;
  bool switched_off_;
  bool asleep_ = false;
  bool may_cut_supply_ = true;  // Only a request cuts it: video can return with no event.
  bool holds_light_ = true;     // With no supply switch, the off time is kept on the light.
  bool busy_ = true;

  std::map<std::string, Budget> reports_;
  Backoff backoff_;
  std::string fault_;
};

}  // namespace panelguard
