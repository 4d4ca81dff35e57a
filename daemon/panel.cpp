#include "daemon/panel.h"

#include <fmt/core.h>

#include "daemon/backlight/kernel_backlight.h"
#include "daemon/drive/direct_backlight.h"
#include "lib/base/error.h"
#include "lib/plan/gate_plan.h"
#include "lib/plan/owner_limits.h"
#include "lib/plan/range.h"
#include "system/devices/connector_state.h"

namespace panelguard {
namespace {

uint32_t ConfiguredHz(const PanelConfig& config) {
  return config.drive && config.drive->frequency_hz ? config.drive->frequency_hz->value : 0;
}

}  // namespace

Panel::Panel(EventLoop& loop, const std::string& connector, const Settings& settings,
             Storage& storage, OnChange on_change)
    : loop_(loop),
      settings_(settings),
      on_change_(std::move(on_change)),
      saved_(storage, connector),
      lamp_hours_(saved_),
      meter_(loop, saved_, [this] { Measure(); }),
      timer_(loop, [this] { Check(); }) {}

void Panel::Update(ConnectorDevice connector, BacklightChoice choice) {
  PanelConfig config = settings_.config.For(connector.name);
  PanelFacts facts{std::move(connector), std::move(choice), std::move(config)};
  const bool rewiring_waits = HoldsLinesOff() && lit_by_ && !lit_by_->backlight->Fits(facts);
  if (rewiring_waits) facts.config.drive = facts_.config.drive;
  if (facts.config.driven()) saved_.RecallEdid(facts.connector);
  // A table that comes late must not take away the switch that would light the panel again.
  facts.connector.firmware =
      state_.switched_off ? facts_.connector.firmware : firmware_.For(facts.connector);

  const bool light_keeps_level = KeepsOwnLevel(facts_.choice, facts.choice);

  SampleLamp();
  saved_.Identify(KeyOf(facts.connector));
  const SavedLimits limits = saved_.limits();
  const SavedBoot boot = saved_.this_boot();
  facts.owner_min = limits.min;
  facts.owner_max = limits.max;
  facts.floor_duty = facts_.floor_duty;
  if (facts.floor_duty.stored_percent != limits.min_duty_percent)
    facts.floor_duty = {.stored_percent = limits.min_duty_percent};
  facts.trial_level = facts_.trial_level;
  facts.adaptive_dimming = facts_.adaptive_dimming;
  facts.owner_gate = limits.gate;
  facts.fought = limits.fought;
  if (boot.configured_hz == ConfiguredHz(facts.config)) facts.requested_hz = boot.requested_hz;
  facts.raw_limits = limits.raw_limits;
  facts.raw_limits = RawLimitsOf(facts);
  facts_ = std::move(facts);
  if (facts_.raw_limits != limits.raw_limits)
    saved_.EditLimits([&](SavedLimits& saved) { saved.raw_limits = facts_.raw_limits; });

  if (lit_by_ && !lit_by_->backlight->Fits(facts_)) Detach();
  if (light_keeps_level && facts_.choice.backlight)
    saved_.FirstTimeThisBoot(facts_.choice.backlight->name);
  Replan();
  Measure();
  if (rewiring_waits) {
    plan_.problems.push_back(name() +
                             ": the drive's lines cannot change while the panel is off; "
                             "switch it on and reload");
  }
  SampleLamp();
}

void Panel::Replan() {
  plan_ = MakePlan(facts_, settings_);
  if (!lit_by_) Attach();
  if (lit_by_) {
    std::ranges::move(lit_by_->backlight->Configure(facts_, plan_),
                      std::back_inserter(plan_.problems));
    lit_by_->light().Retry();
  }
  Check();
}

void Panel::Attach() {
  const auto check = [this] { Check(); };
  std::unique_ptr<Backlight> backlight;
  if (const auto& drive = facts_.config.drive; drive && driven()) {
    backlight = std::make_unique<DirectBacklight>(loop_, *drive, facts_, plan_, saved_, check);
  } else if (const auto& device = facts_.choice.backlight) {
    backlight = std::make_unique<KernelBacklight>(loop_, *device, facts_, plan_, saved_, check);
  } else {
    return;
  }
  Controller controller(backlight->light(), plan_.scale, Now,
                        saved_.temporary_record(plan_.max_level()),
                        [this](const TemporaryRecord& record) {
                          saved_.SaveTemporaryRecord(record, plan_.max_level());
                        });
  lit_by_.emplace(ControlledBacklight{std::move(backlight), std::move(controller)});
  light_replaced_ = true;
}

void Panel::Detach() {
  if (!lit_by_) return;
  lit_by_->controller.ReleaseAll();
  lit_by_->backlight->Release();
  lit_by_.reset();
  // The level is the panel's, so the next light gets it, even under this one's name.
  saved_.EditThisBoot([](SavedBoot& boot) { boot.restored.clear(); });
  light_replaced_ = true;
}

void Panel::Check() {
  if (lit_by_) lit_by_->controller.Run();
  if (lit_by_ && RaisesGate(facts_, lit_by_->light().state())) RaiseGate();
  Report();
}

void Panel::RaiseGate() {
  facts_.fought = true;
  saved_.EditLimits([](SavedLimits& limits) { limits.fought = true; });
  if (lit_by_) lit_by_->backlight->Configure(facts_, plan_);
}

void Panel::Sample() {
  if (facts_.connector.firmware.unread && !firmware_.For(facts_.connector).unread)
    Update(facts_.connector, facts_.choice);
  if (lit_by_) lit_by_->light().Retry();
  Check();
  Measure();
  SampleLamp();
}

void Panel::Leave() {
  SampleLamp();
  Detach();
}

void Panel::Sleep() {
  if (lit_by_) {
    lit_by_->controller.FinishFade();
    lit_by_->light().Sleep();
  }
  Check();
}

void Panel::Wake() {
  if (lit_by_) lit_by_->light().Wake();
  Check();
}

void Panel::Stop(bool relight) {
  stopping_ = true;
  if (lit_by_) {
    lit_by_->controller.ReleaseAll();
    lit_by_->controller.FinishFade();
    if (relight && state_.switched_off) lit_by_->light().SetPower(true);
    if (relight && driven()) lit_by_->light().Wake();
    lit_by_->backlight->Stop();
  }
  Check();
}

// Everything that can wait until the hardware has been written.
void Panel::Report() {
  // The floor makes room for a trial level, and comes back however the trial ends.
  const auto trial = lit_by_ ? lit_by_->controller.TrialLevel() : std::nullopt;
  if (std::exchange(facts_.trial_level, trial) != trial) return Replan();

  const LightState before =
      std::exchange(state_, lit_by_ ? lit_by_->light().state()
                                    : LightState{.lit = !ConnectorBlanked(facts_.connector)});
  LightEvents light_events = lit_by_ ? lit_by_->light().TakeEvents() : LightEvents{};
  timer_.Set(lit_by_ ? lit_by_->controller.due() : std::nullopt);

  if (const auto level = lit_by_ ? lit_by_->controller.LevelToRemember() : std::nullopt)
    saved_.RememberLevel({*level, plan_.max_level()});
  saved_.RememberPower(before, state_, driven(), plan_.max_level());
  if (state_.lit != before.lit) SampleLamp();
  meter_.Follow(plan_, state_);

  status_.corrections += light_events.corrections;
  DescribeAgain();
  log_.Update(status_);
  PanelEvents events{.violations = std::move(light_events.violations)};
  for (const Violation& violation : events.violations) log_.Report(name(), violation, Now());
  if (lit_by_) {
    // After the log, which is no place for every dim.
    if (std::string note = lit_by_->controller.Note(); !note.empty())
      status_.notes.push_back(std::move(note));
    events.temporary_ends = lit_by_->controller.TakeEnds();
  }
  if (std::exchange(light_replaced_, false))
    events.temporary_ends.push_back({TemporaryEnd::Cause::kReplaced});
  on_change_(*this, events);
}

void Panel::DescribeAgain() {
  const uint64_t corrections = status_.corrections;
  status_ = Describe(facts_, plan_, state_);
  status_.corrections = corrections;
}

void Panel::Measure() {
  if (meter_.Measure(facts_, plan_, state_)) Report();
}

void Panel::SampleLamp() {
  const bool blanked = !driven() && ConnectorBlanked(facts_.connector);
  lamp_hours_.Sample(state_.lit && !blanked, Now());
}

Controller& Panel::RequireController() {
  if (!lit_by_)
    throw UnsupportedError(fmt::format("{} has no backlight: {}; {}", name(), facts_.choice.reason,
                                       facts_.choice.advice));
  timer_.Set(Now());  // Even a request that throws may have left a write due.
  return lit_by_->controller;
}

uint32_t Panel::SetLevel(const std::function<uint32_t(Controller&)>& request) {
  const uint32_t level = request(RequireController());
  Report();
  if (!state_.fault.empty()) throw IoError(state_.fault);
  return level;
}

void Panel::SetPower(bool on) {
  if (stopping_ && !on)
    throw UnsupportedError("panelguardd is stopping, and leaves the screen lit");
  RequireController().SetPower(on);
  Report();
}

void Panel::RequestTemporary(const std::string& caller, const TemporaryRequest& request,
                             Millis fade) {
  if (stopping_) throw IoError("panelguardd is stopping, and leaves the screen lit");
  RequireController().Request(caller, request, fade);
  Report();
}

void Panel::ReleaseTemporary(const std::string& caller) {
  if (lit_by_) lit_by_->controller.Request(caller, {}, {});
  Report();
}

std::set<std::string> Panel::TemporaryCallers() const {
  return lit_by_ ? lit_by_->controller.Callers() : std::set<std::string>();
}

bool Panel::IsTryingALevel(const std::string& caller) const {
  return lit_by_ && lit_by_->controller.TrialLevel(caller);
}

void Panel::SetFrequency(uint32_t hz) {
  if (!driven()) {
    throw UnsupportedError(
        "the kernel owns this panel's PWM frequency; only direct drive can set it");
  }
  const std::string objection = FrequencyObjection(plan_.limits, hz);
  if (!objection.empty()) throw InputError(objection);
  facts_.requested_hz = hz;
  saved_.EditThisBoot([&](SavedBoot& record) {
    record.requested_hz = hz;
    record.configured_hz = ConfiguredHz(facts_.config);
  });
  Replan();
}

void Panel::SetLimits(const std::string& min, const std::string& max, const OnSaved& on_saved) {
  RequireController();
  facts_ = WithOwnerLimits(facts_, settings_, min, max, state_.level);
  Replan();
  saved_.EditLimits(
      [&](SavedLimits& limits) {
        limits.min = facts_.owner_min;
        limits.min_duty_percent = facts_.floor_duty.stored_percent;
        limits.max = facts_.owner_max;
      },
      on_saved);
  Measure();
}

// A compositor can start adaptive dimming with no event, so whoever asks gets a fresh look. The
// change is announced from the loop, since this runs while a reply is being built.
std::optional<double> Panel::DutyPercent() {
  if (meter_.Measure(facts_, plan_, state_)) {
    DescribeAgain();
    timer_.Set(Now());
  }
  return ReadDutyPercent(facts_, plan_, state_);
}

void Panel::ChooseBacklight(const std::string& light, const OnSaved& on_saved) {
  if (!light.empty() && driven())
    throw UnsupportedError(name() + " is driven directly, and takes no backlight");
  saved_.EditLimits([&](SavedLimits& limits) { limits.backlight = light; }, on_saved);
}

// Self-refresh leaves the light on, so with the light off "Off" is the truth.
std::string Panel::Darkness() const {
  return WhyDark(state_, state_.lit ? ConnectorBlanked(facts_.connector)
                                    : ConnectorReadsOff(facts_.connector));
}

void Panel::SetGate(GateMode mode, const OnSaved& on_saved) {
  if (mode == GateMode::kOn && driven()) throw UnsupportedError(GateObjection(facts_));
  facts_.owner_gate = mode == GateMode::kAuto ? std::nullopt : std::optional(mode == GateMode::kOn);
  facts_.fought = false;
  Replan();
  saved_.EditLimits(
      [&](SavedLimits& limits) {
        limits.gate = facts_.owner_gate;
        limits.fought = facts_.fought;
      },
      on_saved);
}

std::vector<Finding> Panel::RunAudit() {
  Check();
  Measure();
  return auditor_.Run(facts_, plan_, state_, lamp_hours());
}

}  // namespace panelguard
