#pragma once

#include <libudev.h>

#include <string>
#include <utility>
#include <vector>

#include "system/owned.h"

namespace panelguard {

using Udev = Owned<udev, udev_unref>;
using UdevDevice = Owned<udev_device, udev_device_unref>;
using UdevScan = Owned<udev_enumerate, udev_enumerate_unref>;

inline std::string OrEmpty(const char* text) { return text != nullptr ? text : ""; }

// Leaves out a device that has gone since the scan.
inline std::vector<UdevDevice> DevicesFound(udev* context, const UdevScan& scan) {
  std::vector<UdevDevice> devices;
  udev_list_entry* entry = nullptr;
  udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(scan.get())) {
    UdevDevice device(udev_device_new_from_syspath(context, udev_list_entry_get_name(entry)));
    if (device) devices.push_back(std::move(device));
  }
  return devices;
}

}  // namespace panelguard
