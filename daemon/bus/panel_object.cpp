#include "daemon/bus/panel_object.h"

#include <algorithm>
#include <cctype>

#include "dbus/names.h"
#include "lib/plan/gate_plan.h"

namespace panelguard {
namespace {

// Bars redraw on every signal.
constexpr Millis kSignalGap{40};

std::vector<bus::PropertyName> ChangedProperties(const Status& before, const Status& now) {
  std::vector<bus::PropertyName> changed;
  const auto compare = [&](const char* name, auto member) {
    if (before.*member != now.*member) changed.emplace_back(name);
  };
  compare("Connector", &Status::connector);
  compare("Vendor", &Status::vendor);
  compare("Product", &Status::product);
  compare("Model", &Status::model);
  compare("Match", &Status::match);
  compare("MatchReason", &Status::match_reason);
  compare("NativeMode", &Status::native_mode);
  compare("DiagonalInches", &Status::diagonal_inches);
  compare("Drive", &Status::drive);
  compare("Backlight", &Status::backlight);
  compare("BacklightReason", &Status::backlight_reason);
  compare("OtherBacklights", &Status::other_backlights);
  compare("Brightness", &Status::brightness);
  compare("MinBrightness", &Status::min_brightness);
  compare("MaxBrightness", &Status::max_brightness);
  compare("FullBrightness", &Status::full_brightness);
  compare("MinSource", &Status::min_source);
  compare("MaxSource", &Status::max_source);
  compare("Percent", &Status::percent);
  compare("Powered", &Status::powered);
  compare("MinDuty", &Status::min_duty);
  compare("FloorDuty", &Status::floor_duty);
  compare("MakerLowestPercent", &Status::maker_lowest_percent);
  compare("MakerLowestLevel", &Status::maker_lowest_level);
  compare("MakerLowestNits", &Status::maker_lowest_nits);
  compare("MakerTopNits", &Status::maker_top_nits);
  compare("DutyMapping", &Status::duty_mapping);
  compare("PwmFrequency", &Status::pwm_frequency);
  compare("PwmFrequencyReason", &Status::pwm_frequency_reason);
  compare("Firmware", &Status::firmware);
  compare("MinOffMs", &Status::min_off_ms);
  compare("Enforcement", &Status::enforcement);
  compare("Gate", &Status::gate);
  compare("GateMode", &Status::gate_mode);
  compare("Corrections", &Status::corrections);
  compare("Fault", &Status::fault);
  compare("Notes", &Status::notes);
  compare("SupplyNotes", &Status::supply_notes);
  return changed;
}

std::map<std::string, sdbus::Variant> ItemFields(const SpecItem& item) {
  std::map<std::string, sdbus::Variant> fields = {{"source", sdbus::Variant{item.source}}};
  if (const auto* text = std::get_if<std::string>(&item.value)) fields.emplace("text", *text);
  for (const auto& [name, value] : item.Numbers()) fields.emplace(name, value);
  return fields;
}

}  // namespace

sdbus::ObjectPath PanelPath(const std::string& connector) {
  std::string name = connector;
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return sdbus::ObjectPath{std::string(kManagerPath) + "/panel/" + name};
}

PanelObject::PanelObject(EventLoop& loop, sdbus::IConnection& connection, Authority& authority,
                         Service& service, std::shared_ptr<Panel> panel)
    : AdaptorInterfaces(connection, PanelPath(panel->name())),
      authority_(authority),
      service_(service),
      panel_(std::move(panel)),
      published_(panel_->status()),
      publish_(loop, [this] { Publish(); }),
      temporary_(connection, PanelPath(panel_->name()), authority, *panel_) {
  registerAdaptor();
}

PanelObject::~PanelObject() { unregisterAdaptor(); }

template <typename... Values>
void PanelObject::Serve(Action action, sdbus::Result<Values...>&& result, const auto& serve) {
  ServeIfAllowed(authority_, getObject(), action, std::move(result),
                 [alive = weak_from_this(), serve](const Reply<Values...>& reply) {
                   if (alive.expired())
                     throw bus::StandardError("UnknownObject", "the panel has gone");
                   serve(reply);
                 });
}

void PanelObject::SetLevel(sdbus::Result<uint32_t>&& result,
                           std::function<uint32_t(Controller&)> request) {
  Serve(kSetBrightness, std::move(result), [this, request = std::move(request)](const auto& reply) {
    reply->returnResults(panel_->SetLevel(request));
  });
}

void PanelObject::SetBrightness(sdbus::Result<uint32_t>&& result, uint32_t level) {
  SetLevel(std::move(result), [=](Controller& controller) { return controller.SetLevel(level); });
}

void PanelObject::SetPercent(sdbus::Result<uint32_t>&& result, double percent, uint32_t fade_ms) {
  SetLevel(std::move(result),
           [=](Controller& controller) { return controller.SetPercent(percent, Millis(fade_ms)); });
}

void PanelObject::Step(sdbus::Result<uint32_t>&& result, int32_t steps) {
  const auto count = static_cast<uint32_t>(std::abs(int64_t{steps}));
  SetLevel(std::move(result), [=](Controller& controller) {
    return controller.StepPercent(steps * kPointsPerStep, count, {});
  });
}

void PanelObject::StepPercent(sdbus::Result<uint32_t>&& result, double points) {
  FadeBy(std::move(result), points, 0);
}

void PanelObject::FadeBy(sdbus::Result<uint32_t>&& result, double points, uint32_t fade_ms) {
  SetLevel(std::move(result), [=](Controller& controller) {
    return controller.StepPercent(points, 1, Millis(fade_ms));
  });
}

void PanelObject::StepBrightness(sdbus::Result<uint32_t>&& result, int32_t levels) {
  SetLevel(std::move(result), [=](Controller& controller) { return controller.StepLevel(levels); });
}

void PanelObject::SetPower(sdbus::Result<>&& result, bool on) {
  Serve(kSetPower, std::move(result), [this, on](const auto& reply) {
    panel_->SetPower(on);
    if (std::exchange(waiting_for_on_, on) != on) waiting_.AnswerAll();
    ReplyWhenDone(reply);
  });
}

void PanelObject::SetPwmFrequency(sdbus::Result<>&& result, uint32_t hz) {
  Serve(kSetFrequency, std::move(result), [this, hz](const auto& reply) {
    panel_->SetFrequency(hz);
    service_.OnReplanned();
    ReplyWhenDone(reply);
  });
}

void PanelObject::SetLimits(sdbus::Result<>&& result, std::string min, std::string max) {
  Store(std::move(result),
        [this, min, max](const OnSaved& done) { panel_->SetLimits(min, max, done); });
}

void PanelObject::SetBacklight(sdbus::Result<>&& result, std::string name) {
  Store(std::move(result),
        [this, name](const OnSaved& done) { Service::ChooseBacklight(*panel_, name, done); });
}

void PanelObject::SetGate(sdbus::Result<>&& result, bool on) {
  SetGateMode(std::move(result), on ? "on" : "off");
}

void PanelObject::SetGateMode(sdbus::Result<>&& result, std::string mode) {
  Store(std::move(result), [this, mode](const OnSaved& done) {
    panel_->SetGate(ParseGateMode(mode), AfterGateChange(done));
  });
}

// The second save holds the first change too, so its outcome is that of both.
void PanelObject::SetGatedLimits(sdbus::Result<>&& result, std::string min, std::string max) {
  Store(std::move(result), [this, min, max](const OnSaved& done) {
    panel_->SetLimits(min, max, panel_->driven() ? done : OnSaved());
    if (!panel_->driven()) panel_->SetGate(panelguard::GateMode::kOn, AfterGateChange(done));
  });
}

OnSaved PanelObject::AfterGateChange(const OnSaved& done) {
  return [alive = weak_from_this(), done](const std::string& problem) {
    const auto self = alive.lock();
    if (!self) return;
    self->after_gate_change_.emplace_back([done, problem] { done(problem); });
    self->OnChanged({});
  };
}

PanelObject::Spec PanelObject::GetSpec() {
  const auto& match = panel_->plan().match;
  Spec spec;
  if (!match.entry) return spec;
  spec.emplace("model", match.entry->Title());
  spec.emplace("origin", std::string(ToString(match.entry->origin)));
  spec.emplace("source", match.entry->source);
  spec.emplace("file", match.entry->file);
  spec.emplace("applies", match.applied() != nullptr);
  for (const SpecItem& item : match.entry->items) spec.emplace(item.key, ItemFields(item));
  return spec;
}

PanelObject::Findings PanelObject::Audit() {
  try {
    Findings findings;
    for (const Finding& finding : panel_->RunAudit()) {
      findings.emplace_back(finding.check, ToString(finding.verdict), finding.detail);
    }
    return findings;
  } catch (const std::exception&) {
    throw CurrentError();
  }
}

void PanelObject::ReplyWhenDone(const Reply<>& reply) {
  waiting_.Add(reply);
  waiting_.AnswerIfDone(panel_->state());
}

void PanelObject::Store(sdbus::Result<>&& result, std::function<void(const OnSaved&)> change) {
  Serve(kSetLimits, std::move(result), [this, change = std::move(change)](const auto& reply) {
    saves_.AddUntil(reply, [&](const ReplyQueue::Answer& answer) {
      change([answer](const std::string& problem) {
        answer(problem.empty() ? "" : "it holds now, but would not survive a restart: " + problem);
      });
    });
    service_.OnReplanned();
  });
}

void PanelObject::OnChanged(const PanelEvents& events) {
  waiting_.AnswerIfDone(panel_->state());
  if (const GateState gate = panel_->state().gate;
      gate != GateState::kStarting && gate != GateState::kStopping) {
    for (const auto& answer : std::exchange(after_gate_change_, {})) answer();
  }
  // First, so that a watcher hears of a violation before any other signal shows it the result.
  for (const auto& [kind, detail] : events.violations) emitViolation(kind, detail);
  temporary_.OnChanged(events.temporary_ends);
  Publish();
}

void PanelObject::Publish() {
  const auto changed = ChangedProperties(published_, status());
  if (changed.empty()) return;
  if (Now() < quiet_until_) {
    publish_.Set(quiet_until_);
    return;
  }
  published_ = status();
  quiet_until_ = Now() + kSignalGap;
  emitPropertiesChangedSignal(kPanelInterface, changed);
}

}  // namespace panelguard
