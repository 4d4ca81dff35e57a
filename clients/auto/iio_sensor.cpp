#include "clients/auto/iio_sensor.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/eventfd.h>

#include <condition_variable>

#include "lib/base/text.h"
#include "system/devices/sysfs.h"

namespace panelguard::automation {
namespace {

constexpr Millis kSensorPoll{1000};

// The start of its attributes' paths. Empty for a device that measures no light.
std::string LightChannel(const Path& device) {
  for (const char* name : {"in_illuminance", "in_illuminance0", "in_illuminance_clear"}) {
    std::string channel = device / name;
    if (Exists(channel + "_input") || Exists(channel + "_raw")) return channel;
  }
  return "";
}

std::optional<double> ReadLux(const Path& device, const std::string& channel) {
  const auto number = [](const std::string& path) { return ParseDecimal(sysfs::ReadText(path)); };
  if (Exists(channel + "_input")) return number(channel + "_input");
  // Channels of one type may share these.
  const auto factor = [&](const std::string& suffix, double absent) -> std::optional<double> {
    for (const std::string& path :
         {channel + suffix, (device / "in_illuminance").string() + suffix}) {
      if (Exists(path)) return number(path);
    }
    return absent;
  };
  const auto raw = number(channel + "_raw");
  const auto offset = factor("_offset", 0);
  const auto scale = factor("_scale", 1);
  if (!raw || !offset || !scale) return std::nullopt;
  return std::max((*raw + *offset) * *scale, 0.0);
}

// Looks each time, which costs little beside the read, so that sensors can come and go.
Reading ReadIio(const std::string& wanted) {
  std::vector<std::string> others;
  for (const Path& device : ListDirectory("/sys/bus/iio/devices")) {
    const std::string channel = LightChannel(device);
    if (channel.empty()) continue;
    std::string name = CleanText(sysfs::ReadText(device / "name"));
    if (name.empty()) name = device.filename();
    if (!wanted.empty() && wanted != name && wanted != device.filename()) {
      others.push_back(name);
      continue;
    }
    const auto lux = ReadLux(device, channel);
    return {name, lux, lux ? "" : name + " cannot be read; the level stays where it is"};
  }
  if (others.empty()) return {.note = "there is no light sensor; the level stays where it is"};
  return {.note = fmt::format("there is no light sensor '{}'; this machine has {}", wanted,
                              fmt::join(others, ", "))};
}

}  // namespace

IioSensor::IioSensor(EventLoop& loop, std::string name, OnReading on_reading)
    : name_(std::move(name)),
      on_reading_(std::move(on_reading)),
      ready_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      watch_(loop, ready_.get(), [this] { Deliver(); }),
      thread_([this](const std::stop_token& stop) { Poll(stop); }) {}

void IioSensor::Poll(const std::stop_token& stop) {
  std::condition_variable_any pause;
  while (!stop.stop_requested()) {
    Reading reading;
    Guarded([&] { reading = ReadIio(name_); });
    std::unique_lock lock(mutex_);
    if (std::exchange(reading_, reading) != reading) eventfd_write(ready_.get(), 1);
    pause.wait_for(lock, stop, kSensorPoll, [] { return false; });
  }
}

void IioSensor::Deliver() {
  eventfd_t count = 0;
  eventfd_read(ready_.get(), &count);
  std::unique_lock lock(mutex_);
  const Reading reading = reading_;
  lock.unlock();
  on_reading_(reading);
}

}  // namespace panelguard::automation
