#pragma once

#include <memory>

#include "lib/light/light.h"
#include "lib/light/pacing.h"
#include "lib/light/sequencer.h"

namespace panelguard {

// A PWM channel and its switches. Reads and writes throw IoError.
class DrivePort {
 public:
  virtual ~DrivePort() = default;

  virtual Lines Read() = 0;
  virtual void Write(Line line, uint64_t value) = 0;

  // Whether the connector is sending video.
  virtual bool ReadSignalsActive() = 0;
};

struct DirectRules {
  PwmLimits limits;
  LevelRange range;
  uint32_t max_level = 0;
  uint64_t period_ns = 0;
  std::optional<bool> inverted;  // Empty keeps the channel's own polarity.
};

// A panel whose lines only we drive.
class DirectLight final : public Light {
 public:
  // A lit panel keeps its level; a dark one comes on at `level`, unless `switched_off`.
  DirectLight(std::unique_ptr<DrivePort> port, Clock clock, const DirectRules& rules,
              uint32_t level, bool switched_off);

  void Configure(const DirectRules& rules);

  void Run() override;
  void Retry() override;
  void SetLevel(uint32_t level) override;
  void SetPower(bool on) override;
  void Sleep() override;
  void Wake() override;
  bool AtRest() const override { return !busy_ || !fault_.empty(); }
  LightState state() const override;

 private:
  void Advance();
  const Lines& Look();
  Power WantedPower(const Lines& lines);
  Goal GoalFor(const Lines& lines);

  std::unique_ptr<DrivePort> port_;
  Clock clock_;
  DirectRules rules_;

  std::optional<Lines> lines_;  // Empty until they have been read once.
  Switched switched_;
  uint32_t level_;
  bool level_requested_ = false;
  bool switched_off_;
  bool asleep_ = false;
  bool may_cut_supply_ = true;  // Only a request cuts it: video can return with no event.
  bool holds_light_ = true;     // With no supply switch, the off time is kept on the light.
  bool busy_ = true;

  Backoff backoff_;
  std::string fault_;
};

}  // namespace panelguard
