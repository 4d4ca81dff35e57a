#pragma once

#include <libudev.h>

#include <initializer_list>
#include <string>
#include <vector>

#include "system/owned.h"

namespace panelguard {

using Udev = Owned<udev, udev_unref>;
using UdevDevice = Owned<udev_device, udev_device_unref>;
using UdevMonitor = Owned<udev_monitor, udev_monitor_unref>;

inline std::string OrEmpty(const char* text) { return text != nullptr ? text : ""; }

// Leaves out a device that goes during the scan. Throws IoError.
std::vector<UdevDevice> DevicesOf(udev* context, const char* subsystem);

// Listens to udevd, whose events alone can be filtered in the kernel: a battery's never wake us.
// Throws IoError.
UdevMonitor MonitorOf(udev* context, std::initializer_list<const char*> subsystems);

}  // namespace panelguard
