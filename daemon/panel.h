#pragma once

#include <memory>

#include "daemon/backlight/write_watch.h"
#include "daemon/drive/sysfs_drive.h"
#include "daemon/panel_log.h"
#include "lib/light/dimmer.h"
#include "lib/light/kernel_light.h"
#include "lib/plan/audit.h"
#include "lib/plan/status.h"
#include "system/event_loop.h"
#include "system/storage.h"

namespace panelguard {

// One panel: its facts, the plan made from them, and the light that carries the plan out.
// Requests throw InputError, UnsupportedError or IoError.
class Panel {
 public:
  // Called after anything that may have changed the panel, with the violations since last time.
  using OnChange = std::function<void(const Panel&, const std::vector<Violation>&)>;

  // `settings` and `storage` must outlive the panel.
  Panel(EventLoop& loop, const std::string& connector, const Settings& settings, Storage& storage,
        OnChange on_change);

  // Takes the result of a scan, and whatever the settings now say.
  void Update(ConnectorDevice connector, BacklightChoice choice);

  void Check();   // Another program may have written.
  void Sample();  // Once a minute.
  void SampleLamp();
  void Leave();  // The connector has gone.
  void Sleep();
  void Wake();
  void Stop(bool relight);

  // Runs one of the dimmer's requests.
  uint32_t Dim(const std::function<uint32_t(Dimmer&)>& request);

  // These two are done when state().busy is false.
  void SetPower(bool on);
  void SetFrequency(uint32_t hz);

  // Returns why they could not be saved, or nothing. They apply either way.
  std::string SetLimits(const std::string& min, const std::string& max);

  std::vector<Finding> RunAudit();

  const std::string& name() const { return facts_.connector.name; }
  const Plan& plan() const { return plan_; }
  const LightState& state() const { return state_; }
  const Status& status() const { return status_; }
  double lamp_hours() const { return saved_.LampHours(Now()); }
  bool AtRest() const { return !light_ || light_->AtRest(); }

  // Whether the config is driving lines that must not be abandoned in the dark.
  bool HoldsLinesOff() const {
    return direct_ != nullptr && (state_.switched_off || (state_.busy && state_.fault.empty()));
  }

 private:
  void Replan();
  void AttachKernelLight(const BacklightDevice& backlight);
  void AttachDirectLight(const DriveConfig& drive);
  void SetLight(std::unique_ptr<Light> light);
  std::optional<uint32_t> SavedLevel() const;
  void Settle();
  Light& RequireLight();

  EventLoop& loop_;
  const Settings& settings_;
  OnChange on_change_;
  PanelStorage saved_;
  PanelFacts facts_;
  Plan plan_;

  std::unique_ptr<Light> light_;
  KernelLight* kernel_ = nullptr;  // `light_`, if it is of this kind.
  DirectLight* direct_ = nullptr;
  std::string attached_to_;  // What a kernel light was made for.
  std::optional<Dimmer> dimmer_;

  LightState state_;
  Status status_;
  uint64_t corrections_ = 0;
  bool stopping_ = false;
  Readings readings_;
  TimePoint readings_expire_;

  PanelLog log_;
  WriteWatch writes_;
  Timer timer_;
};

}  // namespace panelguard
