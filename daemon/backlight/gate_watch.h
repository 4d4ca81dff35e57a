#pragma once

#include "daemon/systemd_call.h"
#include "system/files.h"
#include "system/loop/answer_timer.h"

namespace panelguard {

// Kills a gate that has stopped answering, since programs wait for it. The kernel tells us of each
// request that is made of the gate, so the word comes however stuck the gate is.
class GateWatch {
 public:
  GateWatch(EventLoop& loop, Path runtime_dir);

  // Asks the gate for a sign of life, if one is running.
  void Probe();

 private:
  void OnAnswer();
  void Kill();

  EventLoop& loop_;
  Path runtime_dir_;
  pid_t asked_ = 0;
  bool probe_again_ = false;
  SignalWatch requests_;
  Timer probe_;
  AnswerTimer answer_timer_;
  UniqueFd socket_;
  std::optional<FdWatch> answer_;
  std::optional<SystemdCall> thaw_;
};

}  // namespace panelguard
