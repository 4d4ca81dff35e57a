#pragma once

#include "clients/auto/iio_sensor.h"
#include "dbus/name_watch.h"

namespace panelguard::automation {

// The light, from iio-sensor-proxy while that offers it, and otherwise from IIO.
class LightSensor {
 public:
  // With a `name`, only that IIO device is read.
  LightSensor(EventLoop& loop, sdbus::IConnection& connection, std::string name,
              OnReading on_reading);
  ~LightSensor();

 private:
  using Properties = std::map<std::string, sdbus::Variant>;

  void OnOwner();
  void Claim();
  void Take(const Properties& changed);
  void UseIio();

  EventLoop& loop_;
  sdbus::IConnection& connection_;
  std::string name_;
  OnReading on_reading_;
  std::optional<IioSensor> iio_;

  std::optional<NameWatch> service_;
  std::unique_ptr<sdbus::IProxy> proxy_;
  sdbus::Slot changes_;
  bool claimed_ = false;
  bool has_light_ = false;
  bool in_lux_ = true;
  double level_ = 0;
};

}  // namespace panelguard::automation
