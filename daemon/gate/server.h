#pragma once

#include <list>

#include "daemon/gate/gate.h"

namespace panelguard::gate {

// Takes the connections of the daemon and of the sleep hook, and keeps a Gate for each backlight.
// It ends the loop when nothing is left to serve, or when the next process is to take over.
class Server {
 public:
  Server(EventLoop& loop, int listener);

  // Whether some program still has one of our files open.
  bool files_in_use() const { return !gates_.empty(); }

 private:
  // A connection, until its first message has been dealt with.
  struct Caller {
    UniqueFd socket;
    std::optional<FdWatch> watch;
    std::optional<Message> message;
    bool done = false;
  };

  void Accept();
  void OnMessage(Caller& caller);
  void Open(Caller& caller, const Message& message);
  Gate& GateFor(const std::string& directory);
  void Sleep();
  void Wake();
  void AnswerSleepHook();
  void AfterJobs(const std::function<void()>& action);
  void ForEachAttribute(const std::function<void(CoveredAttribute&)>& action);
  void Stop();
  void Review();

  EventLoop& loop_;
  int listener_;
  SignalWatch terminate_;
  SignalWatch interrupt_;
  SignalWatch hang_up_;
  ModifyEvents modify_events_;
  Worker worker_;
  std::list<Gate> gates_;
  std::list<Caller> callers_;
  bool spare_mounted_ = false;
  bool asleep_ = false;
  bool stopping_ = false;
  UniqueFd mount_table_;
  FdWatch mount_changes_;
  FdWatch connections_;
  Timer review_;
  AnswerTimer count_ends_;
  Timer sleep_ends_;
};

}  // namespace panelguard::gate
