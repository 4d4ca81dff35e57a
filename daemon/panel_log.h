#pragma once

#include <map>
#include <string>

#include "lib/plan/status.h"

namespace panelguard {

// Says each thing about a panel once, however often it happens.
class PanelLog {
 public:
  void Update(const Status& status);
  void Report(const std::string& connector, const Violation& violation, TimePoint now);

 private:
  // Violations of one kind with no long quiet between them.
  struct Episode {
    TimePoint last;
    uint64_t count = 0;
  };

  std::string summary_;
  std::string fault_;
  bool gated_ = false;
  std::vector<std::string> notes_;
  std::map<std::string, Episode> episodes_;
};

}  // namespace panelguard
