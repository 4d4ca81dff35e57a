#include "clients/auto/inputs.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/error.h"

namespace panelguard::automation {
namespace {

// A finger sends a hundred events a second. They carry their own times, so they can be read late.
constexpr Millis kInputRest{2000};

}  // namespace

Inputs::Inputs(EventLoop& loop)
    : loop_(loop),
      udev_(udev_new()),
      monitor_(MonitorOf(udev_.get(), {"input"})),
      hotplug_(loop, udev_monitor_get_fd(monitor_.get()), [this] { OnHotplug(); }),
      rescan_(loop, [this] { Scan(); }) {
  Scan();
}

void Inputs::Scan() {
  unreadable_.clear();
  try {
    for (const UdevDevice& device : DevicesOf(udev_.get(), "input")) Add(device.get());
  } catch (const IoError& error) {
    unreadable_[""] = fmt::format("{}; a touch may not wake the screen", error.what());
    rescan_.Set(Now() + std::chrono::seconds(5));
  }
}

void Inputs::OnHotplug() {
  errno = 0;
  const UdevDevice device(udev_monitor_receive_device(monitor_.get()));
  if (!device) {
    if (errno == ENOBUFS) Scan();
    return;
  }
  unreadable_.erase(OrEmpty(udev_device_get_syspath(device.get())));
  if (OrEmpty(udev_device_get_action(device.get())) != "remove") Add(device.get());
}

void Inputs::Add(udev_device* device) {
  const std::string syspath = OrEmpty(udev_device_get_syspath(device));
  const std::string node = OrEmpty(udev_device_get_devnode(device));
  // What the owner has hidden from the compositor is often a device that fires by itself.
  if (!node.starts_with("/dev/input/event") ||
      OrEmpty(udev_device_get_property_value(device, "LIBINPUT_IGNORE_DEVICE")) == "1")
    return;
  try {
    const auto added = devices_.try_emplace(syspath, loop_, node).first;
    if (added->second.use() == InputUse::kIgnore) devices_.erase(added);
  } catch (const IoError& error) {
    unreadable_[syspath] = fmt::format("{}; it will not wake the screen", error.what());
  }
}

Inputs::Use Inputs::Read() {
  Use use;
  for (auto& [syspath, device] : devices_) {
    if (device.Drain()) rest_until_ = Now() + kInputRest;
    use.last_at = std::max(use.last_at, device.TakeUse());
    std::ranges::copy(device.TakeBrightnessKeys(), std::back_inserter(use.brightness_keys));
  }
  std::erase_if(devices_, [](const auto& entry) { return entry.second.gone(); });
  return use;
}

void Inputs::ForgetUse() {
  for (auto& [syspath, device] : devices_) device.ForgetUse();
}

bool Inputs::AnyGrabbed() const {
  return std::ranges::any_of(devices_, [](const auto& entry) { return entry.second.grabbed(); });
}

bool Inputs::AnyBrightnessKeys() const {
  return std::ranges::any_of(devices_,
                             [](const auto& entry) { return entry.second.HasBrightnessKeys(); });
}

Deadline Inputs::Follow(const Screen& screen, bool urgent, bool keys_urgent) {
  const bool resting = !urgent && Now() < rest_until_;
  Deadline due = resting ? Deadline(rest_until_) : std::nullopt;
  for (auto& [syspath, device] : devices_) {
    due = Earliest(due, device.Follow(screen));
    device.Listen(!resting || device.grabbed() || (keys_urgent && device.HasBrightnessKeys()));
  }
  return due;
}

std::vector<std::string> Inputs::Notes() const {
  std::vector<std::string> notes;
  if (empty())
    notes.emplace_back("there is no input device; 'panelguardctl wake' wakes the screen");
  for (const auto& [syspath, device] : devices_) {
    if (device.grab_refused()) {
      notes.push_back(fmt::format("another program has grabbed '{}', so it cannot wake the screen",
                                  device.name()));
    } else if (device.use() == InputUse::kWatch) {
      notes.push_back(fmt::format(
          "'{}' has a power key or a switch, so its waking press is not swallowed", device.name()));
    }
  }
  return notes;
}

std::vector<std::string> Inputs::Problems() const {
  std::vector<std::string> problems;
  problems.reserve(unreadable_.size());
  for (const auto& [syspath, problem] : unreadable_) problems.push_back(problem);
  return problems;
}

}  // namespace panelguard::automation
