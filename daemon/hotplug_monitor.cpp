#include "daemon/hotplug_monitor.h"

#include "system/log.h"

namespace panelguard {

HotplugMonitor::HotplugMonitor(EventLoop& loop, std::function<void()> on_devices,
                               std::function<void()> on_level)
    : on_devices_(std::move(on_devices)),
      on_level_(std::move(on_level)),
      udev_(udev_new()),
      monitor_(MonitorOf(udev_.get(), {"drm", "backlight", "leds", "pwm", "gpio"})) {
  watch_.emplace(loop, udev_monitor_get_fd(monitor_.get()), [this] { Drain(); });
}

void HotplugMonitor::Drain() {
  constexpr int kMostAtOnce = 16;
  bool devices = false;
  bool level = false;
  for (int i = 0; i < kMostAtOnce; ++i) {
    errno = 0;
    const UdevDevice device(udev_monitor_receive_device(monitor_.get()));
    if (!device && errno == ENOBUFS) {
      log::Warn("udev events were lost; scanning all devices");
      devices = true;
      continue;
    }
    if (!device) break;
    const std::string subsystem = OrEmpty(udev_device_get_subsystem(device.get()));
    const bool write = (subsystem == "backlight" || subsystem == "leds") &&
                       OrEmpty(udev_device_get_action(device.get())) == "change";
    (write ? level : devices) = true;
  }
  if (level) on_level_();
  if (devices) on_devices_();
}

}  // namespace panelguard
