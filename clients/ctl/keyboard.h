#pragma once

#include <termios.h>

#include <csignal>
#include <optional>
#include <string>

#include "lib/base/clock.h"
#include "lib/plan/calibration.h"
#include "system/files.h"

namespace panelguard::ctl {

// While it lives, the terminal on standard input gives single keys, with no echo.
class Keyboard {
 public:
  Keyboard();  // Throws IoError.
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;
  ~Keyboard();

  // Empty if no key comes in time. A closed terminal counts as kCancel, and so does a signal that
  // would end or suspend the program.
  std::optional<CalibrationKey> Read(Millis timeout);

  // Waits for as long as it takes.
  CalibrationKey Read();

 private:
  termios modes_before_{};
  sigset_t mask_before_{};
  UniqueFd signals_;
  std::string typed_;
};

}  // namespace panelguard::ctl
