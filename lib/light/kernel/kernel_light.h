#pragma once

#include <memory>
#include <optional>

#include "lib/light/kernel/kernel_step.h"

namespace panelguard {

// A device of the backlight class. Writes throw IoError.
class BacklightPort {
 public:
  virtual ~BacklightPort() = default;

  // `brightness`, never `actual_brightness`: drivers bend and lower their read-back.
  virtual std::optional<uint32_t> ReadLevel() = 0;
  virtual std::optional<bool> ReadBlanked() = 0;
  virtual bool ReadConnectorOn() = 0;
  virtual void WriteLevel(uint32_t level) = 0;
  virtual void WriteBlanked(bool blanked) = 0;
};

// A backlight that other programs can write too. It reads, asks NextStep(), and writes.
class KernelLight final : public Light {
 public:
  // `switched_off` says that an earlier run of the daemon left the light off on request.
  KernelLight(std::unique_ptr<BacklightPort> port, Clock clock, const KernelRules& rules,
              bool switched_off);

  void Configure(const KernelRules& rules);

  // Like Run(), for when that file has just been written.
  void OnLevelWrite() { Feed(kernel_event::LevelWritten{}); }
  void OnBlankWrite() { Feed(kernel_event::BlankWritten{}); }

  bool set_by_another() const { return state_.set_by_another; }

  // Lights the panel at once if we switched it off, because nobody will be left to ask.
  void Release();

  void Run() override { Feed(kernel_event::Look{}); }
  void Retry() override { Feed(kernel_event::Retry{}); }
  void SetLevel(uint32_t level) override { Feed(kernel_event::SetLevel{level}); }
  void SetPower(bool on) override;
  void Sleep() override {}  // The kernel sequences its own panels.
  void Wake() override { Feed(kernel_event::Resume{}); }
  bool AtRest() const override {
    return state_.phase != Phase::kPoweringOn || !state_.fault.empty();
  }
  LightState state() const override;

 private:
  std::optional<KernelReading> Read();
  void WriteLevel(uint32_t level);

  // Returns why a write was refused, or nothing.
  std::string Feed(kernel_event::Any event);

  std::unique_ptr<BacklightPort> port_;
  Clock clock_;
  KernelRules rules_;
  KernelState state_;

  // What our last level read back as. Taken for another level, it would be corrected for ever.
  struct Rounding {
    uint32_t written = 0;
    uint32_t read = 0;
  } rounding_;
};

}  // namespace panelguard
