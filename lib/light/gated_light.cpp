#include "lib/light/gated_light.h"

#include "lib/base/error.h"

namespace panelguard {

// The KernelLight's way to the hardware, which lets us see all that it sees and does.
class GatedLight::Tap final : public BacklightPort {
 public:
  explicit Tap(GatedLight& owner) : owner_(owner) {}

  std::optional<uint32_t> ReadLevel() override {
    const auto level = owner_.port_->ReadLevel();
    if (level) owner_.Saw(*level, owner_.blanked_);
    return level;
  }

  std::optional<bool> ReadBlanked() override {
    const auto blanked = owner_.port_->ReadBlanked();
    if (blanked) owner_.Saw(owner_.level_, *blanked);
    return blanked;
  }

  bool ReadConnectorOn() override { return owner_.port_->ReadConnectorOn(); }

  void WriteLevel(uint32_t level) override {
    // Desktops read the file as soon as they hear the write's uevent.
    owner_.Follow(level);
    if (owner_.on_view_) owner_.on_view_(owner_.view(), false);
    owner_.port_->WriteLevel(level);
    owner_.Saw(level, owner_.blanked_);
  }

  void WriteBlanked(bool blanked) override {
    owner_.port_->WriteBlanked(blanked);
    owner_.Saw(owner_.level_, blanked);
  }

 private:
  GatedLight& owner_;
};

GatedLight::GatedLight(std::unique_ptr<BacklightPort> port, Clock clock, const KernelRules& rules,
                       bool switched_off)
    : port_(std::move(port)),
      clock_(std::move(clock)),
      rules_(rules),
      light_(std::make_unique<Tap>(*this), clock_, rules, switched_off) {
  Settle();
}

void GatedLight::Pass(const GateWrite& write) {
  if (write.shown_level) {
    shown_level_ = std::min(*write.shown_level, rules_.max_level);
    level_owed_ = outside_write_ = true;
  }
  if (write.blanked) blank_owed_ = write.blanked;
  backoff_.Reset();
  Settle();
}

void GatedLight::SetGate(GateState state, std::string problem) {
  gate_ = state;
  gate_problem_ = std::move(problem);
}

GateScale GatedLight::Mapping() const {
  return {.max_level = rules_.max_level,
          .floor = rules_.range.min,
          .ceiling = rules_.range.max,
          .zero_level = Correction(0, rules_).value_or(0)};
}

GateView GatedLight::view() const {
  return {.scale = Mapping(),
          .min_off_ms = static_cast<uint32_t>(rules_.min_off.count()),
          .shown_level = shown_level_,
          .level_held = level_owed_,
          .power_held = blank_owed_.has_value()};
}

void GatedLight::Configure(const KernelRules& rules) {
  rules_ = rules;
  light_.Configure(rules);
  Settle();
}

void GatedLight::Retry() {
  backoff_.Reset();
  Do(&KernelLight::Retry);
}

// A request to us is later than whatever is held, and replaces it.
void GatedLight::SetLevel(uint32_t level) {
  level_owed_ = false;
  light_.SetLevel(level);
  Settle();
}

void GatedLight::SetPower(bool on) {
  try {
    light_.SetPower(on);
  } catch (const IoError&) {
    Settle();
    throw;
  }
  if (!on || shown_level_ == 0) level_owed_ = false;
  blank_owed_.reset();
  Settle();
}

LightState GatedLight::state() const {
  LightState state = light_.state();
  if (state.fault.empty()) state.fault = fault_;
  state.gate = gate_;
  state.gate_problem = gate_problem_;
  return state;
}

void GatedLight::Saw(uint32_t level, bool blanked) {
  level_ = level;
  blanked_ = blanked;
  if (!Dark()) dark_since_.reset();
}

// Many numbers can stand for one level. The one that was written stays for as long as it is true.
void GatedLight::Follow(uint32_t level) {
  const GateScale scale = Mapping();
  if (!level_owed_ && scale.Real(shown_level_) != level) shown_level_ = scale.Shown(level);
}

void GatedLight::Do(void (KernelLight::*action)()) {
  (light_.*action)();
  Settle();
}

void GatedLight::Settle() {
  pay_at_.reset();
  if (Owing()) Pay();
  if (!Owing()) fault_.clear();
  // Last, so that by the KernelLight's reckoning too the light is off for long enough.
  if (Dark() && !dark_since_) dark_since_ = clock_();

  LightEvents events = light_.TakeEvents();
  if (events.corrections > 0 && gate_ == GateState::kUp) gate_ = GateState::kBypassed;
  events_.corrections += events.corrections;
  std::ranges::move(events.violations, std::back_inserter(events_.violations));
  outside_write_ |= light_.TakeOutsideWrite();
  due_ = Earliest(light_.due(), pay_at_);

  Follow(level_);
  if (on_view_) on_view_(view(), true);
}

// Darkening goes first and lighting last, so that nothing shows in between.
void GatedLight::Pay() {
  if (!fault_.empty() && !backoff_.Allows(clock_())) {
    pay_at_ = backoff_.next();
    return;
  }
  Saw(port_->ReadLevel().value_or(level_), port_->ReadBlanked().value_or(blanked_));
  try {
    if (blank_owed_ == true) WriteBlanked(true);
    if (level_owed_) {
      const uint32_t level = Mapping().Real(shown_level_);
      // A driver that is only assumed to obey bl_power may light up regardless.
      const bool lights =
          AtZero() && level > 0 && (!blanked_ || rules_.blanking != Blanking::kKnown);
      if (!lights || MayLight()) WriteLevel(level);
    }
    if (blank_owed_ == false && (!Dark() || AtZero() || MayLight())) {
      // An illegal level is left alone in the dark.
      if (const auto legal = Correction(level_, rules_); legal && blanked_) WriteLevel(*legal);
      WriteBlanked(false);
    }
    fault_.clear();
  } catch (const IoError& error) {
    fault_ = error.what();
    backoff_.Failed(clock_());
    pay_at_ = backoff_.next();
  }
}

bool GatedLight::MayLight() {
  const TimePoint now = clock_();
  const TimePoint allowed = dark_since_.value_or(now) + rules_.min_off;
  if (now < allowed) pay_at_ = allowed;
  return now >= allowed;
}

void GatedLight::WriteLevel(uint32_t level) {
  port_->WriteLevel(level);
  level_owed_ = false;
  Saw(level, blanked_);
  light_.Run();
}

void GatedLight::WriteBlanked(bool blanked) {
  port_->WriteBlanked(blanked);
  blank_owed_.reset();
  Saw(level_, blanked);
  light_.OnBlankWrite();
}

}  // namespace panelguard
