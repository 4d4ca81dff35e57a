#include "system/devices/udev.h"

#include <algorithm>

#include "lib/base/error.h"
#include "system/files.h"

namespace panelguard {

std::vector<UdevDevice> DevicesOf(udev* context, const char* subsystem) {
  const Owned<udev_enumerate, udev_enumerate_unref> scan(udev_enumerate_new(context));
  if (!scan || udev_enumerate_add_match_subsystem(scan.get(), subsystem) < 0 ||
      udev_enumerate_scan_devices(scan.get()) < 0) {
    throw IoError(std::string("cannot list the devices of ") + subsystem);
  }
  std::vector<UdevDevice> devices;
  udev_list_entry* entry = nullptr;
  udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(scan.get())) {
    UdevDevice device(udev_device_new_from_syspath(context, udev_list_entry_get_name(entry)));
    if (device) devices.push_back(std::move(device));
  }
  return devices;
}

UdevMonitor MonitorOf(udev* context, std::initializer_list<const char*> subsystems) {
  UdevMonitor monitor(udev_monitor_new_from_netlink(context, "udev"));
  const auto admit = [&](const char* subsystem) {
    return udev_monitor_filter_add_match_subsystem_devtype(monitor.get(), subsystem, nullptr) >= 0;
  };
  if (!monitor || !std::ranges::all_of(subsystems, admit) ||
      udev_monitor_enable_receiving(monitor.get()) < 0) {
    throw IoError("cannot listen to udev: " + LastError());
  }
  return monitor;
}

}  // namespace panelguard
