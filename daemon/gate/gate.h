#pragma once

#include <list>

#include "daemon/gate/bell.h"
#include "daemon/gate/gate_file.h"
#include "daemon/gate_protocol.h"
#include "system/loop/answer_timer.h"

namespace panelguard::gate {

// The gate in front of one backlight. It stands while the daemon's connection does.
class Gate {
 public:
  // `prepare` is called with the directory before anything is mounted, and may throw IoError.
  // `on_done` is called once done() is true, and must not destroy the gate.
  Gate(EventLoop& loop, Bell& bell, UniqueFd connection,
       std::function<void(const std::string&)> prepare, std::function<void()> on_done);

  // Uncovers the files at the next turn of the loop, and tells the daemon why.
  void Close(const std::string& reason);

  // The same, at once. Not for the gate's own callbacks.
  void CloseNow(const std::string& reason);

  void CheckMounts();

  bool Covers(const std::string& directory) const {
    return !files_.empty() && directory == directory_;
  }
  bool done() const { return done_; }

 private:
  // `brightness` or `bl_power`.
  struct Attribute {
    UniqueFd real;
    GateFile* file = nullptr;
    uint64_t value = 0;              // As it is shown; of bl_power, as it was last written.
    bool unsent = false;             // The daemon has not been told of the last write...
    bool in_flight = false;          // ...or has not answered...
    bool held = false;               // ...or is holding it back.
    std::optional<int64_t> left_at;  // The real value when the gate closed.

    bool unfinished() const { return unsent || in_flight || held; }
  };

  void OnMessage();
  void Open(const std::string& directory, const GateView& view);
  GateFile* Cover(const char* name, UniqueFd& real, GateFile::Contents contents);
  void Show(const Header& header);
  uint64_t ReadPower() const;
  std::errc Accept(Attribute& attribute, uint64_t value);
  void PassOn();
  void NotifyOfLevel();
  void Finish();
  void FinishWrite(const Attribute& attribute, const char* name, uint64_t value) const;

  EventLoop& loop_;
  Bell& bell_;
  UniqueFd connection_;
  std::function<void(const std::string&)> prepare_;
  std::function<void()> on_done_;

  std::string directory_;
  GateView view_;
  Attribute level_;
  Attribute power_;
  UniqueFd real_actual_;
  GateFile* actual_ = nullptr;
  uint32_t serial_ = 0;
  std::optional<std::string> closing_;  // The reason.
  bool done_ = false;

  AnswerTimer answer_timer_;
  Timer close_;
  Timer finish_;
  std::optional<FdWatch> messages_;
  std::list<GateFile> files_;
};

}  // namespace panelguard::gate
