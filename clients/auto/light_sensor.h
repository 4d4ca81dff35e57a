#pragma once

#include "clients/auto/sysfs_sensor.h"
#include "dbus/name_watch.h"

namespace panelguard::automation {

// The light, from iio-sensor-proxy while that offers it, and otherwise from sysfs.
class LightSensor {
 public:
  // With a `name`, only that device is read.
  LightSensor(EventLoop& loop, sdbus::IConnection& connection, std::string name,
              OnReading on_reading);
  ~LightSensor();

 private:
  using Properties = std::map<std::string, sdbus::Variant>;

  void OnOwner();
  void Claim();
  void OnFailure(const sdbus::Error& error);
  void Take(const Properties& changed);
  void UseSysfs();

  EventLoop& loop_;
  sdbus::IConnection& connection_;
  std::string name_;
  OnReading on_reading_;
  std::optional<SysfsSensor> sysfs_;

  std::optional<NameWatch> service_;
  std::unique_ptr<sdbus::IProxy> proxy_;
  sdbus::Slot changes_;
  Timer claim_again_;
  Millis claim_pause_{};  // Doubles with each failure.
  bool claimed_ = false;
  bool awaits_first_reading_ = false;
  bool has_light_ = false;
  bool in_lux_ = true;
  double level_ = 0;
};

}  // namespace panelguard::automation
