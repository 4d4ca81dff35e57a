#pragma once

#include <list>

#include "daemon/gate/gate_file.h"
#include "daemon/gate/stand_in.h"

namespace panelguard::gate {

// One attribute of a backlight, and every file that stands for it: the one that is mounted over
// it, earlier ones that some program still has open, and the stand-in for a sleep.
class CoveredAttribute {
 public:
  // Opens the real file, which nothing may cover. `on_end` is called when a file has lost its last
  // user. Throws IoError, but not for a file that is missing.
  CoveredAttribute(EventLoop& loop, std::string path, GateFile::Contents contents,
                   std::function<void()> on_end);

  const std::string& path() const { return path_; }
  int real_fd() const { return real_.get(); }

  // Mounts a new file, whose users wait until Serve(). Each change of mounts returns whether it
  // has put a mount on top.
  bool Cover();

  // On the worker's thread, between a change and Serve(). Returns the device of a mount whose
  // access is to be matched in sandboxes.
  std::optional<dev_t> FinishMounting();

  void Inherit(FuseConnection::Device device);
  void Serve(TimePoint refuse_writers_until);
  void Uncover();

  bool covered() const { return mount_.has_value(); }
  bool Displaced() const;

  void SignalRequestsTo(pid_t watcher);
  void Notify();
  void ForgetCachedSize();

  // The steps of a sleep. RemoveStandIn() may have to mount a new file, as Cover() does.
  void SetAsleep(bool asleep);
  bool AddStandIn();
  void CountUses();
  void DropBusyFiles();
  bool RemoveStandIn();

  // Forgets the files that nobody uses, and returns whether any is left.
  bool InUse();

 private:
  GateFile& Add(FuseConnection::Device device);

  EventLoop& loop_;
  std::string path_;
  GateFile::Contents contents_;
  std::function<void()> on_end_;
  UniqueFd real_;
  pid_t watcher_ = 0;
  bool standing_in_ = false;
  std::list<GateFile> files_;
  GateFile* mounted_file_ = nullptr;
  std::optional<FileMount> mount_;
  std::optional<StandIn> stand_in_;
};

}  // namespace panelguard::gate
