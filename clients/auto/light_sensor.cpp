#include "clients/auto/light_sensor.h"

#include <algorithm>

#include "system/log.h"

namespace panelguard::automation {
namespace {

constexpr const char* kSensorProxy = "net.hadess.SensorProxy";
constexpr const char* kSensorProxyPath = "/net/hadess/SensorProxy";

// From 3.6 it answers a claim only once the sensor has given a reading.
constexpr std::chrono::seconds kClaimTimeout{5};
constexpr Millis kFirstClaimPause{1000};
constexpr Millis kLongestClaimPause{300'000};

}  // namespace

LightSensor::LightSensor(EventLoop& loop, sdbus::IConnection& connection, std::string name,
                         OnReading on_reading)
    : loop_(loop),
      connection_(connection),
      name_(std::move(name)),
      on_reading_(std::move(on_reading)),
      claim_again_(loop, [this] { Claim(); }) {
  if (!name_.empty()) {
    UseSysfs();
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
      if (changed.contains("LightLevel")) awaits_first_reading_ = false;
      Take(changed);
    });
  });
  service_.emplace(connection, kSensorProxy, [this] { OnOwner(); });
}

// A claim that is not yet answered stands too.
LightSensor::~LightSensor() {
  if (!proxy_) return;
  try {
    proxy_->callMethod("ReleaseLight").onInterface(kSensorProxy).dontExpectReply();
  } catch (const sdbus::Error& error) {
    log::Info("iio-sensor-proxy was not released: {}", error.getName());
  }
}

// A claim is lost when the proxy restarts.
void LightSensor::OnOwner() {
  proxy_.reset();
  claim_again_.Set(std::nullopt);
  claim_pause_ = {};
  claimed_ = awaits_first_reading_ = false;
  if (!service_ || service_->absent()) return UseSysfs();
  proxy_ = bus::Proxy(connection_, service_->owner(), kSensorProxyPath);
  Claim();
}

void LightSensor::Claim() {
  const auto on_properties = [this](bus::CallError error, const Properties& properties) {
    Guarded([&] { error ? OnFailure(*error) : Take(properties); });
  };
  proxy_->callMethodAsync("ClaimLight")
      .onInterface(kSensorProxy)
      .withTimeout(kClaimTimeout)
      .uponReplyInvoke([this, on_properties](bus::CallError error) {
        Guarded([&] {
          if (error) return OnFailure(*error);
          claimed_ = true;
          proxy_->callMethodAsync("GetAll")
              .onInterface(kPropertiesInterface)
              .withArguments(std::string(kSensorProxy))
              .uponReplyInvoke(on_properties);
        });
      });
}

// A second claim is answered at once, even while the proxy has only its initial 0.
void LightSensor::OnFailure(const sdbus::Error& error) {
  if (claim_pause_ == Millis(0))
    log::Warn("iio-sensor-proxy gives no light yet: {}", error.getName());
  claim_pause_ = std::clamp(2 * claim_pause_, kFirstClaimPause, kLongestClaimPause);
  claim_again_.Set(Now() + claim_pause_);
  awaits_first_reading_ = true;
  UseSysfs();
}

void LightSensor::Take(const Properties& changed) {
  for (const auto& [key, value] : changed) {
    if (key == "HasAmbientLight") has_light_ = value.get<bool>();
    if (key == "LightLevelUnit") in_lux_ = value.get<std::string>() == "lux";
    if (key == "LightLevel") level_ = value.get<double>();
  }
  if (!has_light_ || (awaits_first_reading_ && level_ == 0)) return UseSysfs();
  sysfs_.reset();
  constexpr const char* kName = "iio-sensor-proxy";
  on_reading_(in_lux_ ? Reading{kName, level_} : ReadingFromShare(kName, level_));
}

void LightSensor::UseSysfs() {
  if (!sysfs_) sysfs_.emplace(loop_, name_, on_reading_);
}

}  // namespace panelguard::automation
