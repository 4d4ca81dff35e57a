#pragma once

#include <cstdint>

#include "lib/base/clock.h"

namespace panelguard {

// Says which level a LED's `brightness` stands for, when it does not show the one that we wrote.
//
//   - It may show that level as the hardware rounded it. Taken for another program's, that would be
//     corrected for ever.
//   - It may still show the level before. A driver that asks the hardware shows ours a little
//     later, but Linux 7.2 never shows a level that was queued behind another. Other programs
//     would read the wrong level, so ours is written again until it shows.
//
// Once another program has written, the file stands for what it shows.
class ReadBack {
 public:
  // How long a queued write is expected to take. Nothing tells when it has been made.
  static constexpr Millis kQueuedWrite{50};

  struct Write {
    uint32_t level = 0;
    uint32_t read = 0;  // Straight afterwards.
    bool read_is_legal = false;
  };

  struct Meaning {
    uint32_t level = 0;
    bool write_again = false;
  };

  void OnWrite(const Write& write, uint32_t max_level, TimePoint now);
  Meaning OnRead(uint32_t read, TimePoint now);

  // Somebody has written the file, perhaps we ourselves.
  void OnNotice(TimePoint now);

  // After a refused write, or while the file cannot be read.
  void Forget() { unshown_.reset(); }

  // When the file must be read again.
  Deadline due() const { return unshown_ ? unshown_->wait_until : std::nullopt; }

 private:
  struct Unshown {
    uint32_t level = 0;
    bool lasts = false;  // The file goes on standing for `level` after the last wait.
    int waits = 0;
    Deadline wait_until;
  };

  std::optional<Unshown> unshown_;
  uint32_t read_ = 0;
  TimePoint own_notices_until_;
  int own_notices_ = 0;  // The most that may still come.
};

}  // namespace panelguard
