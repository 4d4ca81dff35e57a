#pragma once

#include "lib/gate/gate_scale.h"
#include "lib/light/kernel/kernel_light.h"
#include "lib/light/pacing.h"

namespace panelguard {

// A KernelLight, and the writes that other programs make through the gate. Each of those reaches
// the hardware as that program's write would have, only legal and never too early, and the
// KernelLight takes it for one. Without a gate this adds nothing.
class GatedLight final : public Light {
 public:
  // Called ahead of each write of ours, and after anything that may have changed the view.
  // `unannounced` says that no write, and so no uevent, is about to follow.
  using OnView = std::function<void(const GateView& view, bool unannounced)>;

  GatedLight(std::unique_ptr<BacklightPort> port, Clock clock, const KernelRules& rules,
             bool switched_off);

  void Pass(const GateWrite& write);
  void SetGate(GateState state, std::string problem);
  void set_on_view(OnView on_view) { on_view_ = std::move(on_view); }
  GateView view() const;

  // As those of KernelLight.
  void Configure(const KernelRules& rules);
  void OnLevelWrite() { Do(&KernelLight::OnLevelWrite); }
  void OnBlankWrite() { Do(&KernelLight::OnBlankWrite); }
  void Release() { Do(&KernelLight::Release); }
  bool set_by_another() const { return light_.set_by_another(); }

  void Run() override { Do(&KernelLight::Run); }
  void Retry() override;
  void SetLevel(uint32_t level) override;
  void SetPower(bool on) override;
  void Sleep() override { Do(&KernelLight::Sleep); }
  void Wake() override { Do(&KernelLight::Wake); }
  bool AtRest() const override { return light_.AtRest() && (!Owing() || !fault_.empty()); }
  LightState state() const override;

 private:
  class Tap;

  bool Owing() const { return level_owed_ || blank_owed_; }
  bool AtZero() const { return level_ == 0 && rules_.zero_is_off; }
  bool Dark() const { return AtZero() || (blanked_ && rules_.blanking != Blanking::kNone); }
  GateScale Mapping() const;
  void Saw(uint32_t level, bool blanked);
  void Follow(uint32_t level);
  void Do(void (KernelLight::*action)());
  void Settle();
  void Pay();
  bool MayLight();
  void WriteLevel(uint32_t level);
  void WriteBlanked(bool blanked);

  std::unique_ptr<BacklightPort> port_;
  Clock clock_;
  KernelRules rules_;
  OnView on_view_;
  GateState gate_ = GateState::kDown;
  std::string gate_problem_;

  // The hardware, as anyone last read or wrote it.
  uint32_t level_ = 0;
  bool blanked_ = false;
  Deadline dark_since_;

  uint32_t shown_level_ = 0;
  bool level_owed_ = false;
  std::optional<bool> blank_owed_;
  Deadline pay_at_;
  Backoff backoff_;
  std::string fault_;

  KernelLight light_;
};

}  // namespace panelguard
