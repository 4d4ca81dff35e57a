#pragma once

#include "daemon/gate_protocol.h"
#include "lib/light/kernel/kernel_light.h"
#include "system/loop/answer_timer.h"

namespace panelguard {

// Keeps a gate in front of one backlight while one is wanted: it asks for it, carries writes and
// levels, and asks again after a failure. Nothing here waits; the light's state says how far it is.
class GateLink {
 public:
  struct Backlight {
    std::string directory;
    KernelLight& light;
    std::function<bool()> reachable;  // Whether we have our own way to the real files.
    std::function<void()> on_change;  // Never called from within a call to the link.
  };

  GateLink(EventLoop& loop, Path runtime_dir, Backlight backlight);
  GateLink(const GateLink&) = delete;
  GateLink& operator=(const GateLink&) = delete;
  ~GateLink();

  // After a failure, this asks again without the usual pause.
  void Want(bool wanted);

 private:
  void Connect();
  void OnMessages();
  void Take(const gate::Header& header);
  void Show(const GateView& view, bool write_follows);
  void End(const std::string& problem);
  void SetState(GateState state);

  EventLoop& loop_;
  Path runtime_dir_;
  Backlight backlight_;
  TimePoint not_before_;

  bool wanted_ = false;
  GateState state_ = GateState::kDown;
  std::string problem_;
  UniqueFd socket_;
  TimePoint up_since_;
  uint32_t serial_ = 0;
  std::optional<std::pair<GateView, uint32_t>> shown_;  // With its serial.
  Millis pause_{};

  AnswerTimer answer_timer_;
  Timer connect_;
  Timer show_again_;
  std::optional<FdWatch> messages_;
};

}  // namespace panelguard
