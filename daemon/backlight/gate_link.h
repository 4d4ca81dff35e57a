#pragma once

#include "daemon/backlight/gate_alarm.h"
#include "daemon/gate_protocol.h"
#include "lib/light/kernel/kernel_light.h"
#include "system/files.h"
#include "system/loop/answer_timer.h"

namespace panelguard {

// Keeps a gate in front of one backlight for as long as it lives: it asks for one, carries writes
// and levels, kills one that does not answer, and asks again.
class GateLink {
 public:
  struct Backlight {
    std::string directory;
    KernelLight& light;
    std::function<bool()> reachable;  // Whether we have our own way to the real files.
    std::function<void()> on_change;  // Never called from within a call to the link.
  };

  GateLink(EventLoop& loop, Path socket, Backlight backlight, TimePoint not_before);
  GateLink(const GateLink&) = delete;
  GateLink& operator=(const GateLink&) = delete;

  // Waits for the files to be uncovered: a few milliseconds, and at most as long as for any answer.
  ~GateLink();

  // After a failure, asks again without the usual pause.
  void Hurry();

 private:
  void Connect();
  void OnMessages();
  void Take(const gate::Header& header);
  void Show(const GateView& view, bool write_follows);
  void Probe();
  void Kill() const;
  void Fail(const std::string& problem);

  EventLoop& loop_;
  Path socket_path_;
  Backlight backlight_;

  UniqueFd socket_;
  pid_t gate_pid_ = 0;
  bool up_ = false;
  TimePoint up_since_;
  uint32_t serial_ = 0;
  std::optional<std::pair<GateView, uint32_t>> shown_;  // With its serial.
  bool probe_again_ = false;
  std::string problem_;
  Millis pause_{};

  GateAlarm alarm_;
  AnswerTimer answer_timer_;
  Timer connect_;
  std::optional<FdWatch> messages_;
};

}  // namespace panelguard
