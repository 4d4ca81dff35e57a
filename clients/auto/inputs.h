#pragma once

#include <map>

#include "clients/auto/input_device.h"
#include "system/devices/udev.h"

namespace panelguard::automation {

// The machine's input devices, as they come and go. Their events only wake the loop: the reading
// is done in LastUse().
class Inputs {
 public:
  // Throws IoError.
  explicit Inputs(EventLoop& loop);

  // When a person last used any of them, if one has since the last call.
  std::optional<TimePoint> LastUse();

  // Unless `urgent`, events may wait a while to be read. Returns when to call both again.
  Deadline Follow(const Screen& screen, bool urgent);

  bool empty() const { return devices_.empty(); }
  std::vector<std::string> Notes() const;
  std::vector<std::string> Problems() const;

 private:
  void Scan();
  void OnHotplug();
  void Add(udev_device* device);

  EventLoop& loop_;
  Udev udev_;
  UdevMonitor monitor_;
  FdWatch hotplug_;
  Timer rescan_;
  std::map<std::string, InputDevice> devices_;  // By syspath, which is never used twice.
  std::map<std::string, std::string> unreadable_;
  TimePoint rest_until_;
};

}  // namespace panelguard::automation
