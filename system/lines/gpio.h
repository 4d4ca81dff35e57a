#pragma once

#include <string>

#include "lib/settings/drive_config.h"
#include "system/files.h"

// The GPIO character device, by the kernel's own interface. libgpiod cannot make a request out of a
// descriptor that it did not open, which is all that systemd hands back after a crash; and
// Debian 12 and 13 ship versions of it that share no API.
//
// Levels are the pad's own: true is high. Everything here throws IoError.
namespace panelguard::gpio {

// What `gpioinfo` shows for a line that we hold.
inline constexpr const char* kConsumer = "panelguard";

struct Line {
  std::string chip;  // "gpiochip0"
  uint32_t offset = 0;
  bool output = false;
  bool used = false;
  std::string consumer;  // May be empty though the line is used.

  std::string Name() const;
  std::string HeldBy() const;
};

// Touches no line. An error says what there is instead, or which kernel option is missing.
Line Find(const GpioAddress& address);

// Leaves direction and level as they are, so that a panel which the boot loader lit stays lit.
UniqueFd Request(const Line& line);

bool Read(int request);

// Makes the line an output, if it is not one yet.
void Drive(int request, bool high);

}  // namespace panelguard::gpio
