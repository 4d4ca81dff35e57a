#pragma once

#include <functional>
#include <optional>

#include "lib/light/kernel/kernel_step.h"
#include "lib/light/kernel/read_back.h"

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
  // Gets what the gate is to show, after each step. Desktops read the file as soon as they hear a
  // write's uevent, so it is called ahead of the write. `write_follows` says whether there is one.
  using OnView = std::function<void(const GateView& view, bool write_follows)>;

  // `port` must outlive it. A light that shows no level comes on at `level`. `switched_off` says
  // that an earlier run of the daemon left the light off on request.
  KernelLight(BacklightPort& port, Clock clock, const KernelRules& rules, uint32_t level,
              bool switched_off);

  // Returns why a write was refused, or nothing.
  std::string Feed(kernel_event::Any event);

  void Configure(const KernelRules& rules);

  // Lights the panel at once if we switched it off, because nobody will be left to ask.
  void Release();

  GateView view() const { return ViewOf(state_, rules_); }
  void set_on_view(OnView on_view) { on_view_ = std::move(on_view); }

  void Run() override { Feed(kernel_event::Look{}); }
  void Retry() override { Feed(kernel_event::Retry{}); }
  void SetLevel(uint32_t level) override { Feed(kernel_event::SetLevel{level}); }
  void Follow(uint32_t level) override { Feed(kernel_event::Follow{level}); }
  void SetPower(bool on) override;
  void Sleep() override { Feed(kernel_event::Sleep{}); }
  void Wake() override { Feed(kernel_event::Resume{}); }
  bool AtRest() const override;
  LightState state() const override;

 private:
  std::optional<KernelReading> Read();
  void WriteLevel(uint32_t level);

  BacklightPort& port_;
  Clock clock_;
  KernelRules rules_;
  KernelState state_;
  OnView on_view_;
  ReadBack read_back_;
};

}  // namespace panelguard
