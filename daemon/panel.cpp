#include "daemon/panel.h"

#include <fmt/core.h>

#include "daemon/backlight/kernel_attachment.h"
#include "daemon/drive/direct_attachment.h"
#include "daemon/loan_record.h"
#include "daemon/probes.h"
#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/edid/edid_dump.h"
#include "lib/plan/gate_plan.h"
#include "lib/plan/owner_limits.h"
#include "lib/plan/range.h"
#include "system/devices/connector_state.h"
#include "system/devices/inventory.h"

namespace panelguard {
namespace {

uint32_t ConfiguredHz(const PanelConfig& config) {
  return config.drive && config.drive->frequency_hz ? config.drive->frequency_hz->value : 0;
}

// A panel with no supply has no EDID, and must not lose its limits for that.
void RecallEdid(ConnectorDevice& connector, PanelStorage& saved) {
  if (connector.edid.parsed()) {
    saved.EditThisBoot([&](SavedPanel& boot) { boot.edid_hex = ToHex(connector.edid.bytes()); });
  } else if (Bytes known = FromHex(saved.this_boot().edid_hex); !known.empty()) {
    connector.edid = ConnectorEdid(std::move(known));
  }
}

}  // namespace

Panel::Panel(EventLoop& loop, const std::string& connector, const Settings& settings,
             Storage& storage, OnChange on_change)
    : settings_(settings),
      on_change_(std::move(on_change)),
      saved_(storage, connector),
      context_{loop, facts_, plan_, saved_, [this] { Check(); }},
      timer_(loop, [this] { Check(); }) {}

void Panel::Update(ConnectorDevice connector, BacklightChoice choice) {
  PanelConfig config = settings_.config.For(connector.name);
  PanelFacts facts{std::move(connector), std::move(choice), std::move(config)};
  const bool rewiring_waits = HoldsLinesOff() && !attachment_->Fits(facts);
  if (rewiring_waits) facts.config.drive = facts_.config.drive;
  if (facts.config.driven()) RecallEdid(facts.connector, saved_);
  // A table that comes late must not take away the switch that would light the panel again.
  facts.connector.firmware =
      state_.switched_off ? facts_.connector.firmware : firmware_.For(facts.connector);

  // A light that was passed over until now has its own level. Ours may be from one that is dead.
  if (const auto& light = facts.choice.backlight;
      light && facts.choice.named && std::ranges::count(facts_.choice.others, light->name) > 0)
    saved_.FirstTimeThisBoot(light->name);

  SampleLamp();
  saved_.Identify(KeyOf(facts.connector));
  const SavedPanel limits = saved_.limits();
  const SavedPanel boot = saved_.this_boot();
  facts.owner_min = limits.min;
  facts.owner_max = limits.max;
  facts.owner_gate = limits.gate;
  if (boot.configured_hz == ConfiguredHz(facts.config)) facts.requested_hz = boot.requested_hz;
  facts.raw_limits = limits.raw_limits;
  facts.raw_limits = RawLimitsOf(facts);
  facts_ = std::move(facts);
  if (facts_.raw_limits != limits.raw_limits)
    saved_.EditLimits([&](SavedPanel& saved) { saved.raw_limits = facts_.raw_limits; });

  Replan();
  if (rewiring_waits) {
    plan_.problems.push_back(name() +
                             ": the drive's lines cannot change while the panel is off; "
                             "switch it on and reload");
  }
  SampleLamp();
}

void Panel::Replan() {
  if (attachment_ && !attachment_->Fits(facts_)) Detach();
  plan_ = MakePlan(facts_, settings_);
  if (!attachment_) Attach();
  if (attachment_) {
    std::ranges::move(attachment_->Configure(), std::back_inserter(plan_.problems));
    attachment_->light().Retry();
  }
  Settle();
}

void Panel::Attach() {
  if (driven() && facts_.config.drive) {
    attachment_ = std::make_unique<DirectAttachment>(context_, *facts_.config.drive);
  } else if (facts_.choice.backlight) {
    attachment_ = std::make_unique<KernelAttachment>(context_, *facts_.choice.backlight);
  }
  if (!attachment_) return;
  Light& light = attachment_->light();
  temporary_.emplace(light, dimmer_.emplace(light, plan_.scale, Now), plan_.scale,
                     InheritedLoan(context_),
                     [this](const Loan& loan) { RecordLoan(context_, loan); });
  light_replaced_ = true;
}

void Panel::Detach() {
  if (temporary_) temporary_->ReleaseAll();
  if (attachment_) attachment_->Release();
  light_replaced_ = true;
  temporary_.reset();
  dimmer_.reset();
  attachment_.reset();
}

void Panel::Check() {
  if (dimmer_) dimmer_->Run();
  if (attachment_) attachment_->Review();
  Settle();
}

void Panel::Sample() {
  if (facts_.connector.firmware.unread && !firmware_.For(facts_.connector).unread)
    Update(facts_.connector, facts_.choice);
  if (attachment_) attachment_->light().Retry();
  Settle();
  SampleLamp();
}

void Panel::Leave() {
  SampleLamp();
  Detach();
}

void Panel::Sleep() {
  if (dimmer_) dimmer_->Finish();
  if (attachment_) attachment_->light().Sleep();
  Settle();
}

void Panel::Wake() {
  if (attachment_) attachment_->light().Wake();
  Settle();
}

void Panel::Stop(bool relight) {
  stopping_ = true;
  if (temporary_) temporary_->ReleaseAll();
  if (dimmer_) dimmer_->Finish();
  if (attachment_ && relight) {
    if (state_.switched_off) attachment_->light().SetPower(true);
    if (driven()) attachment_->light().Wake();
  }
  Settle();
}

// Everything that can wait until the hardware has been written.
void Panel::Settle() {
  if (temporary_) temporary_->Run();
  const LightState before =
      std::exchange(state_, attachment_ ? attachment_->light().state()
                                        : LightState{.lit = !ConnectorBlanked(facts_.connector)});
  const LightEvents events = attachment_ ? attachment_->light().TakeEvents() : LightEvents{};
  timer_.Set(dimmer_ ? dimmer_->due() : std::nullopt);

  const Level level{state_.level, plan_.max_level()};
  const bool steady = dimmer_ && !dimmer_->fading() && state_.fault.empty();
  if (steady && state_.lit && plan_.scale.range().Clamp(state_.level) == state_.level) {
    const auto lent = temporary_ ? temporary_->loan().owner_level : std::nullopt;
    saved_.RememberLevel({lent.value_or(state_.level), plan_.max_level()});
  }
  if (state_.lit != before.lit) SampleLamp();
  // A dark direct drive has no duty to read back after a crash.
  const bool unreadable = driven() && !state_.lit;
  if (state_.switched_off != before.switched_off || state_.lit != before.lit ||
      (unreadable && state_.level != before.level)) {
    saved_.EditThisBoot([&](SavedPanel& record) {
      record.switched_off = state_.switched_off;
      record.level = unreadable ? std::optional(level) : std::nullopt;
    });
  }

  corrections_ += events.corrections;
  status_ = Describe(facts_, plan_, state_);
  status_.corrections = corrections_;
  log_.Update(status_);
  // After the log, which is no place for every dim.
  if (temporary_) temporary_->AddNote(status_.notes);
  overrulings_ = temporary_ ? temporary_->TakeOverrulings() : std::vector<Overruling>();
  if (std::exchange(light_replaced_, false)) overrulings_.push_back({Overruling::Cause::kReplaced});
  for (const Violation& violation : events.violations) log_.Report(name(), violation, Now());
  on_change_(*this, events.violations);
}

void Panel::SampleLamp() {
  const bool blanked = !driven() && ConnectorBlanked(facts_.connector);
  saved_.SampleLamp(state_.lit && !blanked, Now());
}

Light& Panel::RequireLight() {
  if (!attachment_)
    throw UnsupportedError(fmt::format("{} has no backlight: {}; {}", name(), facts_.choice.reason,
                                       facts_.choice.advice));
  return attachment_->light();
}

uint32_t Panel::Dim(const std::function<uint32_t(Dimmer&)>& request) {
  RequireLight();
  const uint32_t level = temporary_ ? temporary_->SetOwnLevel(request) : 0;
  Settle();
  if (!state_.fault.empty()) throw IoError(state_.fault);
  return level;
}

void Panel::Lend(const std::string& caller, const TemporaryRequest& request, Millis fade) {
  RequireLight();
  if (stopping_) throw IoError("panelguardd is stopping, and leaves the screen lit");
  try {
    if (temporary_) temporary_->Request(caller, request, fade);
  } catch (const std::exception&) {
    Settle();  // A write that failed is due again.
    throw;
  }
  Settle();
}

void Panel::GiveBack(const std::function<void(Temporary&)>& release) {
  if (!temporary_) return;
  release(*temporary_);
  Settle();
}

void Panel::SetPower(bool on) {
  RequireLight();
  if (stopping_ && !on)
    throw UnsupportedError("panelguardd is stopping, and leaves the screen lit");
  if (temporary_) temporary_->SetOwnPower(on);
  Settle();
}

void Panel::SetFrequency(uint32_t hz) {
  if (!driven()) {
    throw UnsupportedError(
        "the kernel owns this panel's PWM frequency; only direct drive can set it");
  }
  const std::string objection = FrequencyObjection(plan_.limits, hz);
  if (!objection.empty()) throw InputError(objection);
  facts_.requested_hz = hz;
  saved_.EditThisBoot([&](SavedPanel& record) {
    record.requested_hz = hz;
    record.configured_hz = ConfiguredHz(facts_.config);
  });
  Replan();
}

void Panel::SetLimits(const std::string& min, const std::string& max, const OnSaved& on_saved) {
  RequireLight();
  facts_ = WithOwnerLimits(facts_, settings_, min, max, state_.level);
  Replan();
  saved_.EditLimits(
      [&](SavedPanel& limits) {
        limits.min = facts_.owner_min;
        limits.max = facts_.owner_max;
      },
      on_saved);
}

std::optional<double> Panel::DutyPercent() const {
  return ReadDutyPercent(facts_.connector, plan_, state_);
}

void Panel::ChooseBacklight(const std::string& light, const OnSaved& on_saved) {
  const bool automatic = ToUpper(light) == "AUTO";
  if (!automatic && driven())
    throw UnsupportedError(name() + " is driven directly, and takes no backlight");
  const auto usable = [&](const BacklightDevice& device) {
    return device.name == light && device.max_level > 0;
  };
  if (!automatic && std::ranges::none_of(ScanDevices().backlights, usable))
    throw InputError(fmt::format("there is no light '{}'; 'panelguardctl backlight' lists them",
                                 light.substr(0, 64)));
  saved_.EditLimits([&](SavedPanel& saved) { saved.backlight = automatic ? "" : light; }, on_saved);
}

// Self-refresh leaves the light on, so with the light off "Off" is the truth.
std::string Panel::Darkness() const {
  return WhyDark(state_, state_.lit ? ConnectorBlanked(facts_.connector)
                                    : ConnectorReadsOff(facts_.connector));
}

void Panel::SetGate(bool on, const OnSaved& on_saved) {
  if (on && driven()) throw UnsupportedError(GateObjection(facts_));
  facts_.owner_gate = on;
  Replan();
  saved_.EditLimits([&](SavedPanel& limits) { limits.gate = on; }, on_saved);
}

std::vector<Finding> Panel::RunAudit() {
  // Anyone may ask, and nobody may keep the card open by asking.
  if (Now() >= readings_expire_) {
    readings_ = {.mode = ReadLiveMode(facts_.connector),
                 .driver_off_delay = ReadDriverOffDelay(facts_.connector),
                 .temperature_c = ReadTemperatureC(facts_.config.temperature_sensor)};
    readings_expire_ = Now() + std::chrono::seconds(1);
  }
  Check();
  readings_.light = state_;
  readings_.lamp_hours = lamp_hours();
  readings_.duty_percent = DutyPercent();
  return Audit(facts_, plan_, readings_);
}

}  // namespace panelguard
