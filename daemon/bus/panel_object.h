#pragma once

#include <memory>
#include <vector>

#include "daemon/bus/temporary_object.h"
#include "daemon/service.h"
#include "dbus/reply.h"
#include "panel_adaptor.h"

namespace panelguard {

sdbus::ObjectPath PanelPath(const std::string& connector);

// A panel as org.panelguard1.Panel.
class PanelObject final
    : public sdbus::AdaptorInterfaces<org::panelguard1::Panel_adaptor, sdbus::Properties_adaptor,
                                      sdbus::ManagedObject_adaptor>,
      public std::enable_shared_from_this<PanelObject> {
 public:
  PanelObject(EventLoop& loop, sdbus::IConnection& connection, Authority& authority,
              Service& service, std::shared_ptr<Panel> panel);
  ~PanelObject();

  void OnChanged(const PanelEvents& events);
  void OnCallerLeft(const std::string& caller) { temporary_.End(caller); }

 private:
  using Spec = std::map<std::string, sdbus::Variant>;
  using Findings = std::vector<sdbus::Struct<std::string, std::string, std::string>>;

  void SetBrightness(sdbus::Result<uint32_t>&& result, uint32_t level) override;
  void SetPercent(sdbus::Result<uint32_t>&& result, double percent, uint32_t fade_ms) override;
  void Step(sdbus::Result<uint32_t>&& result, int32_t steps) override;
  void StepPercent(sdbus::Result<uint32_t>&& result, double points) override;
  void FadeBy(sdbus::Result<uint32_t>&& result, double points, uint32_t fade_ms) override;
  void StepBrightness(sdbus::Result<uint32_t>&& result, int32_t levels) override;
  void SetPower(sdbus::Result<>&& result, bool on) override;
  void SetPwmFrequency(sdbus::Result<>&& result, uint32_t hz) override;
  void SetLimits(sdbus::Result<>&& result, std::string min, std::string max) override;
  void SetBacklight(sdbus::Result<>&& result, std::string name) override;
  void SetGate(sdbus::Result<>&& result, bool on) override;
  void SetGateMode(sdbus::Result<>&& result, std::string mode) override;
  void SetGatedLimits(sdbus::Result<>&& result, std::string min, std::string max) override;
  Spec GetSpec() override;
  Findings Audit() override;

  std::string Connector() override { return status().connector; }
  std::string Vendor() override { return status().vendor; }
  uint16_t Product() override { return status().product; }
  std::string Model() override { return status().model; }
  std::string Match() override { return status().match; }
  std::string MatchReason() override { return status().match_reason; }
  std::string NativeMode() override { return status().native_mode; }
  double DiagonalInches() override { return status().diagonal_inches; }
  std::string Drive() override { return status().drive; }
  std::string Backlight() override { return status().backlight; }
  std::string BacklightReason() override { return status().backlight_reason; }
  std::vector<std::string> OtherBacklights() override { return status().other_backlights; }
  uint32_t Brightness() override { return status().brightness; }
  uint32_t MinBrightness() override { return status().min_brightness; }
  uint32_t MaxBrightness() override { return status().max_brightness; }
  uint32_t FullBrightness() override { return status().full_brightness; }
  std::string MinSource() override { return status().min_source; }
  std::string MaxSource() override { return status().max_source; }
  double Percent() override { return status().percent; }
  bool Powered() override { return status().powered; }
  std::string Darkness() override { return panel_->Darkness(); }
  double MinDuty() override { return status().min_duty; }
  double FloorDuty() override { return status().floor_duty; }
  double MakerLowestPercent() override { return status().maker_lowest_percent; }
  uint32_t MakerLowestLevel() override { return status().maker_lowest_level; }
  uint32_t MakerLowestNits() override { return status().maker_lowest_nits; }
  uint32_t MakerTopNits() override { return status().maker_top_nits; }
  std::string DutyMapping() override { return status().duty_mapping; }
  uint32_t PwmFrequency() override { return status().pwm_frequency; }
  std::string PwmFrequencyReason() override { return status().pwm_frequency_reason; }
  std::map<std::string, double> Firmware() override { return status().firmware; }
  uint32_t MinOffMs() override { return status().min_off_ms; }
  std::map<std::string, std::string> Enforcement() override { return status().enforcement; }
  std::string Gate() override { return status().gate; }
  std::string GateMode() override { return status().gate_mode; }
  uint64_t Corrections() override { return status().corrections; }
  std::string Fault() override { return status().fault; }
  std::vector<std::string> Notes() override { return status().notes; }
  std::vector<std::string> SupplyNotes() override { return status().supply_notes; }
  double Duty() override { return panel_->DutyPercent().value_or(0); }
  double LampHours() override { return panel_->lamp_hours(); }

  const Status& status() const { return panel_->status(); }

  template <typename... Values>
  void Serve(Action action, sdbus::Result<Values...>&& result, const auto& serve);
  void SetLevel(sdbus::Result<uint32_t>&& result, std::function<uint32_t(Controller&)> request);
  void ReplyWhenDone(const Reply<>& reply);
  // Makes one of the owner's settings, and replies once it is on disk.
  void Store(sdbus::Result<>&& result, std::function<void(const OnSaved&)> change);
  OnSaved AfterGateChange(const OnSaved& done);
  void Publish();

  Authority& authority_;
  Service& service_;
  std::shared_ptr<Panel> panel_;
  ReplyQueue waiting_;  // For the light.
  ReplyQueue saves_;
  std::vector<std::function<void()>> after_gate_change_;
  bool waiting_for_on_ = true;
  Status published_;
  TimePoint quiet_until_;
  Timer publish_;
  TemporaryObject temporary_;
};

}  // namespace panelguard
