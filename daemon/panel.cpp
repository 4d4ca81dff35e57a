#include "daemon/panel.h"

#include <fmt/core.h>

#include "daemon/backlight/sysfs_backlight.h"
#include "daemon/probes.h"
#include "lib/base/error.h"
#include "lib/edid/edid_dump.h"
#include "lib/plan/owner_limits.h"
#include "lib/plan/rules.h"
#include "system/sysfs.h"

namespace panelguard {
namespace {

uint32_t ConfiguredHz(const PanelConfig& config) {
  return config.drive && config.drive->frequency_hz ? config.drive->frequency_hz->value : 0;
}

std::optional<Wiring> WiringOf(const PanelConfig& config) {
  return config.drive && config.driven() ? std::optional(Wiring(*config.drive)) : std::nullopt;
}

// A panel with no supply has no EDID, and must not lose its limits for that.
void RecallEdid(ConnectorDevice& connector, PanelStorage& memory) {
  std::vector<std::string> ignored;
  if (IdentityOf(connector, ignored).edid) {
    memory.EditThisBoot([&](SavedPanel& record) { record.edid_hex = ToHex(connector.edid); });
  } else if (Bytes known = FromHex(memory.this_boot().edid_hex); !known.empty()) {
    connector.edid = std::move(known);
  }
}

}  // namespace

Panel::Panel(EventLoop& loop, const std::string& connector, const Settings& settings,
             Storage& storage, OnChange on_change)
    : loop_(loop),
      settings_(settings),
      on_change_(std::move(on_change)),
      saved_(storage, connector),
      writes_(loop,
              [this](bool to_bl_power) {
                if (to_bl_power && kernel_ != nullptr) kernel_->OnBlankWrite();
                Check();
              }),
      timer_(loop, [this] { Check(); }) {}

void Panel::Update(ConnectorDevice connector, BacklightChoice choice) {
  PanelConfig config = settings_.config.For(connector.name);
  const bool rewired = WiringOf(config) != WiringOf(facts_.config);
  const bool rewiring_waits = rewired && HoldsLinesOff();
  if (rewiring_waits) config.drive = facts_.config.drive;
  if (rewired && !rewiring_waits) SetLight(nullptr);
  if (config.driven()) RecallEdid(connector, saved_);

  SampleLamp();
  std::vector<std::string> ignored;
  const auto edid = IdentityOf(connector, ignored).edid;
  saved_.Identify({connector.device, connector.place.empty() ? connector.name : connector.place,
                   edid ? EdidKey(*edid) : ""});
  const SavedPanel limits = saved_.limits();
  const SavedPanel boot = saved_.this_boot();
  const uint32_t requested_hz = boot.configured_hz == ConfiguredHz(config) ? boot.requested_hz : 0;
  facts_ = {std::move(connector), std::move(choice), std::move(config),
            limits.min,           limits.max,        requested_hz};

  Replan();
  if (rewiring_waits) {
    plan_.problems.push_back(name() +
                             ": the drive's lines cannot change while the panel is off; "
                             "switch it on and reload");
  }
  SampleLamp();
}

void Panel::Replan() {
  plan_ = MakePlan(facts_, settings_);
  if (plan_.drive == Drive::kDirect && facts_.config.drive) {
    AttachDirectLight(*facts_.config.drive);
  } else if (facts_.choice.backlight) {
    AttachKernelLight(*facts_.choice.backlight);
  } else {
    SetLight(nullptr);
  }
  if (light_) light_->Retry();
  Settle();
}

void Panel::AttachKernelLight(const BacklightDevice& backlight) {
  // Watch first and read second, so that no write falls between the two.
  const std::string unwatched = writes_.Watch(backlight.syspath);
  if (!unwatched.empty()) plan_.problems.push_back(name() + ": " + unwatched);
  const KernelRules rules = KernelRulesOf(plan_, facts_.config);
  const std::string target = fmt::format("{} {} {} {}", backlight.syspath, backlight.instance,
                                         backlight.max_level, facts_.connector.syspath);
  if (kernel_ != nullptr && target == attached_to_) {
    kernel_->Configure(rules);
    return;
  }

  const SavedPanel boot = saved_.this_boot();
  SetLight(nullptr);
  SetLight(std::make_unique<KernelLight>(
      std::make_unique<SysfsBacklight>(loop_, backlight.syspath, facts_.connector.syspath,
                                       [this] { Check(); }),
      Now, rules, boot.switched_off));
  attached_to_ = target;

  // Once a boot for each device, since the first to appear is not always the one that stays.
  if (std::ranges::count(boot.restored, backlight.name) > 0) return;
  saved_.EditThisBoot([&](SavedPanel& record) { record.restored.push_back(backlight.name); });
  if (const auto level = SavedLevel()) {
    light_->Restore(*level);
    saved_.AssumeLevel({*level, plan_.max_level()});
  }
}

void Panel::AttachDirectLight(const DriveConfig& drive) {
  const DirectRules rules = DirectRulesOf(plan_, facts_.config);
  if (direct_ != nullptr) {
    direct_->Configure(rules);
    return;
  }
  const SavedPanel boot = saved_.this_boot();
  const bool restarted = std::ranges::count(boot.restored, drive.pwm_device) > 0;
  const auto saved = SavedLevel();
  const uint32_t level = boot.level ? boot.level->Raw(plan_.max_level(), Level::Round::kNearest)
                                    : saved.value_or(plan_.scale.brightest());
  auto port = std::make_unique<SysfsDrive>(
      Wiring(drive), [this] { return sysfs::ConnectorSendsVideo(facts_.connector.syspath); });
  SetLight(std::make_unique<DirectLight>(std::move(port), Now, rules, level, boot.switched_off));

  if (restarted) return;
  saved_.EditThisBoot(
      [&](SavedPanel& record) { record.restored.push_back(drive.pwm_device.value_or("")); });
  if (saved) light_->Restore(*saved);
}

void Panel::SetLight(std::unique_ptr<Light> light) {
  if (kernel_ != nullptr) kernel_->Release();
  kernel_ = dynamic_cast<KernelLight*>(light.get());
  direct_ = dynamic_cast<DirectLight*>(light.get());
  dimmer_.reset();
  light_ = std::move(light);
  if (light_) dimmer_.emplace(*light_, plan_.scale, Now);
}

std::optional<uint32_t> Panel::SavedLevel() const {
  const auto saved = saved_.level();
  if (!saved || !facts_.config.restore.value_or(true)) return std::nullopt;
  return plan_.scale.range().Clamp(saved->Raw(plan_.max_level(), Level::Round::kNearest));
}

void Panel::Check() {
  if (dimmer_) dimmer_->Run();
  Settle();
}

void Panel::Sample() {
  if (light_) light_->Retry();
  Settle();
  SampleLamp();
}

void Panel::Leave() {
  SampleLamp();
  SetLight(nullptr);
}

void Panel::Sleep() {
  if (dimmer_) dimmer_->Finish();
  if (light_) light_->Sleep();
  Settle();
}

void Panel::Wake() {
  if (light_) light_->Wake();
  Settle();
}

void Panel::Stop(bool relight) {
  stopping_ = true;
  if (dimmer_) dimmer_->Finish();
  if (light_ && relight && state_.switched_off) light_->SetPower(true);
  if (direct_ != nullptr && relight) direct_->Wake();
  Settle();
}

// Everything that can wait until the hardware has been written.
void Panel::Settle() {
  const LightState before = std::exchange(
      state_, light_ ? light_->state()
                     : LightState{.lit = !sysfs::ConnectorBlanked(facts_.connector.syspath)});
  const LightEvents events = light_ ? light_->TakeEvents() : LightEvents{};
  timer_.Set(dimmer_ ? dimmer_->due() : std::nullopt);

  const Level level{state_.level, plan_.max_level()};
  const bool steady = dimmer_ && !dimmer_->fading() && state_.fault.empty();
  if (steady && state_.lit && plan_.scale.range().Clamp(state_.level) == state_.level) {
    saved_.RememberLevel(level);
  }
  if (state_.lit != before.lit) SampleLamp();
  // A dark direct drive has no duty to read back after a crash.
  const bool unreadable = direct_ != nullptr && !state_.lit;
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
  for (const Violation& violation : events.violations) log_.Report(name(), violation, Now());
  on_change_(*this, events.violations);
}

void Panel::SampleLamp() {
  const bool blanked = direct_ == nullptr && sysfs::ConnectorBlanked(facts_.connector.syspath);
  saved_.SampleLamp(state_.lit && !blanked, Now());
}

Light& Panel::RequireLight() {
  if (!light_)
    throw UnsupportedError(fmt::format("{} has no backlight: {}", name(), facts_.choice.reason));
  return *light_;
}

uint32_t Panel::Dim(const std::function<uint32_t(Dimmer&)>& request) {
  RequireLight();
  const uint32_t level = dimmer_ ? request(*dimmer_) : 0;
  Settle();
  if (!state_.fault.empty()) throw IoError(state_.fault);
  return level;
}

void Panel::SetPower(bool on) {
  Light& light = RequireLight();
  if (stopping_ && !on)
    throw UnsupportedError("panelguardd is stopping, and leaves the screen lit");
  if (dimmer_ && !on) dimmer_->Finish();
  light.SetPower(on);
  Settle();
}

void Panel::SetFrequency(uint32_t hz) {
  if (direct_ == nullptr) {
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

std::string Panel::SetLimits(const std::string& min, const std::string& max) {
  RequireLight();
  facts_ = WithOwnerLimits(facts_, settings_, min, max, state_.level);
  std::string unsaved = saved_.StoreLimits(facts_.owner_min, facts_.owner_max);
  Replan();
  return unsaved;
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
  return Audit(facts_, plan_, readings_);
}

}  // namespace panelguard
