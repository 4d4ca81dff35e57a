#pragma once

#include <memory>

#include "daemon/attachment.h"
#include "daemon/panel_log.h"
#include "lib/light/temporary.h"
#include "lib/plan/audit.h"
#include "lib/plan/status.h"
#include "system/devices/firmware_reader.h"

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

  // A temporary request, and the end of some. They too are done when state().busy is false.
  void Lend(const std::string& caller, const TemporaryRequest& request, Millis fade);
  void GiveBack(const std::function<void(Temporary&)>& release);
  std::vector<Overruling> TakeOverrulings() { return std::exchange(overrulings_, {}); }

  // These two are done when state().busy is false.
  void SetPower(bool on);
  void SetFrequency(uint32_t hz);

  // They apply at once, whether or not they can be saved.
  void SetLimits(const std::string& min, const std::string& max, const OnSaved& on_saved);
  void SetGate(bool on, const OnSaved& on_saved);

  // Takes effect with the next scan.
  void ChooseBacklight(const std::string& light, const OnSaved& on_saved);

  std::vector<Finding> RunAudit();
  std::string Darkness() const;

  const std::string& name() const { return facts_.connector.name; }
  const Plan& plan() const { return plan_; }
  const LightState& state() const { return state_; }
  const Status& status() const { return status_; }
  double lamp_hours() const { return saved_.LampHours(Now()); }
  std::optional<double> DutyPercent() const;
  bool AtRest() const { return !attachment_ || attachment_->light().AtRest(); }

  // Whether the config is driving lines that must not be abandoned in the dark.
  bool HoldsLinesOff() const {
    return driven() && (state_.switched_off || (state_.busy && state_.fault.empty()));
  }

 private:
  bool driven() const { return plan_.drive == Drive::kDirect; }
  void Replan();
  void Attach();
  void Detach();
  void Settle();
  Light& RequireLight();

  const Settings& settings_;
  OnChange on_change_;
  PanelStorage saved_;
  FirmwareCache firmware_;
  PanelFacts facts_;
  Plan plan_;

  PanelContext context_;
  std::unique_ptr<Attachment> attachment_;  // Null with no backlight.
  std::optional<Dimmer> dimmer_;
  std::optional<Temporary> temporary_;
  bool light_replaced_ = false;
  std::vector<Overruling> overrulings_;  // Those of the last change.

  LightState state_;
  Status status_;
  uint64_t corrections_ = 0;
  bool stopping_ = false;
  Readings readings_;
  TimePoint readings_expire_;

  PanelLog log_;
  Timer timer_;
};

}  // namespace panelguard
