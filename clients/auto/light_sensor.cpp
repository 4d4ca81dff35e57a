#include "clients/auto/light_sensor.h"

#include "system/log.h"

namespace panelguard::automation {
namespace {

constexpr const char* kSensorProxy = "net.hadess.SensorProxy";
constexpr const char* kSensorProxyPath = "/net/hadess/SensorProxy";

}  // namespace

LightSensor::LightSensor(EventLoop& loop, sdbus::IConnection& connection, std::string name,
                         OnReading on_reading)
    : loop_(loop),
      connection_(connection),
      name_(std::move(name)),
      on_reading_(std::move(on_reading)) {
  if (!name_.empty()) {
    UseIio();
    return;
  }
  const std::string rule = fmt::format("type='signal',sender='{}',path='{}',interface='{}'",
                                       kSensorProxy, kSensorProxyPath, kPropertiesInterface);
  changes_ = bus::AddMatch(connection, rule, [this](auto&& message) {
    Guarded([&] {
      if (!claimed_ || !service_ || bus::Sender(message) != service_->owner()) return;
      std::string interface;
      Properties changed;
      message >> interface >> changed;
      Take(changed);
    });
  });
  service_.emplace(connection, kSensorProxy, [this] { OnOwner(); });
}

LightSensor::~LightSensor() {
  if (!claimed_) return;
  try {
    proxy_->callMethod("ReleaseLight").onInterface(kSensorProxy).dontExpectReply();
  } catch (const sdbus::Error& error) {
    log::Info("iio-sensor-proxy was not released: {}", error.getName());
  }
}

// A claim is lost when the proxy restarts.
void LightSensor::OnOwner() {
  proxy_.reset();
  claimed_ = false;
  if (!service_ || service_->absent()) return UseIio();
  proxy_ = bus::Proxy(connection_, service_->owner(), kSensorProxyPath);
  Claim();
}

void LightSensor::Claim() {
  const auto refused = [this](const sdbus::Error& error) {
    log::Warn("iio-sensor-proxy gives no light: {}", error.getName());
    UseIio();
  };
  const auto on_properties = [this, refused](bus::CallError error, const Properties& properties) {
    Guarded([&] { error ? refused(*error) : Take(properties); });
  };
  proxy_->callMethodAsync("ClaimLight")
      .onInterface(kSensorProxy)
      .uponReplyInvoke([this, refused, on_properties](bus::CallError error) {
        Guarded([&] {
          if (error) return refused(*error);
          claimed_ = true;
          proxy_->callMethodAsync("GetAll")
              .onInterface(kPropertiesInterface)
              .withArguments(std::string(kSensorProxy))
              .uponReplyInvoke(on_properties);
        });
      });
}

void LightSensor::Take(const Properties& changed) {
  for (const auto& [key, value] : changed) {
    if (key == "HasAmbientLight") has_light_ = value.get<bool>();
    if (key == "LightLevelUnit") in_lux_ = value.get<std::string>() == "lux";
    if (key == "LightLevel") level_ = value.get<double>();
  }
  if (!has_light_) return UseIio();
  iio_.reset();
  on_reading_({"iio-sensor-proxy", level_,
               in_lux_ ? "" : "the light sensor has a unit of its own, which is taken as lux"});
}

void LightSensor::UseIio() {
  if (!iio_) iio_.emplace(loop_, name_, on_reading_);
}

}  // namespace panelguard::automation
