#pragma once

#include <map>
#include <set>

#include "lib/light/direct/sequencer.h"
#include "system/files.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// Reports other programs' writes to the sysfs files of a panel's lines. They raise no uevent.
class LineWatch {
 public:
  LineWatch(EventLoop& loop, std::function<void()> on_write);

  // Call again for a file that has been made anew.
  void Watch(Line line, const Path& file);

  // Runs a write of our own, which is not reported.
  void Own(Line line, const std::function<void()>& write);

  // The lines written to since the last call.
  std::set<Line> Take();

  // Why a file cannot be watched. Empty if all can.
  const std::string& failure() const { return failure_; }

 private:
  void Drain();

  UniqueFd inotify_;
  std::optional<FdWatch> watch_;
  std::map<int, Line> lines_;
  std::set<Line> written_;
  std::string failure_;
};

}  // namespace panelguard
