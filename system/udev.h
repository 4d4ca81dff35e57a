#pragma once

#include <libudev.h>

#include <string>

#include "system/owned.h"

namespace panelguard {

using Udev = Owned<udev, udev_unref>;
using UdevDevice = Owned<udev_device, udev_device_unref>;

inline std::string OrEmpty(const char* text) { return text != nullptr ? text : ""; }

}  // namespace panelguard
