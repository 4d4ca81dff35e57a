#pragma once

#include <memory>
#include <optional>

#include "lib/hardware/driver.h"
#include "lib/light/light.h"
#include "lib/light/pacing.h"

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

struct KernelRules {
  LevelRange range;
  uint32_t dimmest = 0;
  uint32_t max_level = 0;
  bool enforce = true;
  bool keeps_zero = false;
  bool zero_is_off = false;
  Blanking blanking = Blanking::kNone;
  Millis min_off{};
};

// What an illegal level should become. Empty for a legal one.
std::optional<uint32_t> Correction(uint32_t level, const KernelRules& rules);

// A backlight that other programs can write too.
class KernelLight final : public Light {
 public:
  // `switched_off` says that an earlier run of the daemon left the light off on request.
  KernelLight(std::unique_ptr<BacklightPort> port, Clock clock, const KernelRules& rules,
              bool switched_off);

  void Configure(const KernelRules& rules);

  // Like Run(), for when bl_power has just been written.
  void OnBlankWrite();

  // Lights the panel at once if we switched it off, because nobody will be left to ask.
  void Release();

  void Run() override;
  void Retry() override;
  void SetLevel(uint32_t level) override;
  void Restore(uint32_t level) override;
  void SetPower(bool on) override;
  void Sleep() override {}  // The kernel sequences its own panels.
  void Wake() override;
  bool AtRest() const override { return !powering_on_ || !fault_.empty(); }
  LightState state() const override;

 private:
  enum class Cause { kRequest, kResume, kCorrection };
  struct OwedWrite {
    uint32_t level;
    Cause cause;
  };

  bool Dark() const { return blanked_ || (level_ == 0 && rules_.zero_is_off); }
  bool CanBlank() const { return rules_.blanking != Blanking::kNone; }
  bool MustStayDark(uint32_t level) const;
  void Look();
  void AdoptOutsideWrite(uint32_t level);
  void NoteDarkness(bool was_dark, bool ours);
  void Act();
  void Correct(uint32_t level, uint32_t corrected);
  void PowerOn();
  void Pay();
  void WriteLevel(uint32_t level);
  void WriteBlanked(bool blanked);
  bool Attempt(const std::function<void()>& write);

  std::unique_ptr<BacklightPort> port_;
  Clock clock_;
  KernelRules rules_;

  std::optional<uint32_t> level_;  // Empty until it has been read once.
  bool blanked_ = false;
  uint32_t lit_level_ = 0;       // The last one above 0.
  TimePoint dark_since_;         // Our own start, for a light that was found dark.
  bool saw_it_go_dark_ = false;  // Rather than find it so, as after a modeset.
  TimePoint woke_at_;

  std::optional<OwedWrite> owed_;
  bool powering_on_ = false;
  bool switched_off_ = false;
  std::optional<uint32_t> restored_level_;
  TimePoint restored_at_;
  std::optional<uint32_t> reported_level_;

  Budget corrections_;
  Budget power_reports_;
  Backoff backoff_;
  std::string fault_;
};

}  // namespace panelguard
