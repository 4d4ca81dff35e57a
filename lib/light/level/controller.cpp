#include "lib/light/level/controller.h"

#include <fmt/core.h>

#include <cmath>

#include "lib/base/error.h"

namespace panelguard {
namespace {

using EndCause = TemporaryEnd::Cause;

constexpr Millis kFrame{16};
constexpr size_t kMostRequests = 64;

void CheckFinite(double percent) {
  if (!std::isfinite(percent)) throw InputError("the percent must be a finite number");
}

}  // namespace

Controller::Controller(Light& light, const Scale& scale, Clock clock, TemporaryRecord inherited,
                       SaveRecord save)
    : light_(light),
      scale_(scale),
      clock_(std::move(clock)),
      save_(std::move(save)),
      owner_level_(inherited.owner_level.value_or(light.state().level)),
      owner_off_(light.state().switched_off && !inherited.switched_off),
      applied_off_(inherited.switched_off),
      record_(inherited) {}

uint32_t Controller::SetLevel(uint32_t level) {
  Look();
  return Choose(scale_.range().Clamp(level), {});
}

uint32_t Controller::SetPercent(double percent, Millis fade) {
  CheckFinite(percent);
  Look();
  return Choose(scale_.LevelAt(percent), fade);
}

uint32_t Controller::StepPercent(double points, uint32_t min_levels, Millis fade) {
  CheckFinite(points);
  const uint32_t level = scale_.Move(StepOrigin(), points, min_levels);
  // A step down from a rising fade's target may still lie ahead, and must not make the light jump.
  if (fade_ && (level > light_.state().level) != (points > 0))
    fade = std::max(fade, std::chrono::ceil<Millis>(fade_->end - clock_()));
  return scale_.range().Clamp(level) == level ? Choose(level, fade) : level;
}

uint32_t Controller::StepLevel(int32_t levels) {
  const uint32_t origin = StepOrigin();
  const LevelRange range = scale_.range();
  // Clamping a level that is already out of range would move it the wrong way.
  if (levels < 0 ? origin < range.min : origin > range.max) return origin;
  const auto level = std::clamp<int64_t>(int64_t{origin} + levels, range.min, range.max);
  return Choose(static_cast<uint32_t>(level), {});
}

uint32_t Controller::StepOrigin() {
  Look();
  return record_.owner_level ? WorkOutTarget().undimmed_level : owner_level_;
}

// The level is written even if it seems to be there, and even under a temporary off.
uint32_t Controller::Choose(uint32_t level, Millis fade) {
  owner_level_ = level;
  EndRequests(EndCause::kChosen);
  if (record_.owner_level) Record({level, record_.switched_off});
  MoveTo(level, fade);
  Update({});
  return level;
}

void Controller::SetPower(bool on) {
  Look();
  if (on) {
    EndRequests(EndCause::kLit);
    Update({});
  } else {
    FinishFade();
  }
  light_.SetPower(on);
  owner_off_ = !on;
  if (!on) Record({record_.owner_level, false});
  Update({});
}

void Controller::Request(const std::string& caller, const TemporaryRequest& request, Millis fade) {
  CheckFinite(request.percent.value_or(0));
  CheckFinite(request.at_most_percent.value_or(0));
  Look();
  const std::vector<CallerRequest> before = requests_;
  std::erase_if(requests_, [&](const CallerRequest& other) { return other.caller == caller; });
  if (request != TemporaryRequest()) {
    if (requests_.size() >= kMostRequests)
      throw TooManyError(fmt::format("{} other callers have a request standing", kMostRequests));
    requests_.push_back({caller, request});
  }
  try {
    Update(fade);
  } catch (const std::exception&) {
    requests_ = before;
    Update({});
    throw;
  }
}

void Controller::ReleaseAll() {
  requests_.clear();
  Run();
}

void Controller::Run() {
  Look();
  ShowFrame();
  Update({});
}

// The newest percent stands in for the owner's level, and the lowest dim caps that.
Controller::Target Controller::WorkOutTarget() const {
  Target target{.undimmed_level = scale_.range().Clamp(owner_level_)};
  for (const auto& [caller, request] : requests_) {
    if (request.percent) target.undimmed_level = scale_.LevelAt(*request.percent);
    target.off |= request.off;
  }
  target.level = target.undimmed_level;
  for (const auto& [caller, request] : requests_) {
    if (request.at_most_percent && *request.at_most_percent < scale_.Percent(target.level))
      target.level = scale_.LevelAt(*request.at_most_percent);
  }
  if (const auto trial = TrialLevel())
    target.level = target.undimmed_level = scale_.range().Clamp(*trial);
  return target;
}

// What another program does to the light is the owner's wish too.
void Controller::Look() {
  light_.Run();
  const LightState state = light_.state();
  const bool written = light_.TakeOutsideWrite();
  if (written) {
    fade_.reset();
    Record({std::nullopt, record_.switched_off});
  }
  if (!record_.owner_level && !fade_) {
    owner_level_ = state.level;
    applied_level_ = scale_.range().Clamp(state.level);
  }
  if (written) EndRequests(EndCause::kWritten);
  if (!state.switched_off) {
    owner_off_ = false;
    if (applied_off_ && state.lit && WorkOutTarget().off) EndRequests(EndCause::kLit);
  }
  if (!state.lit || !state.fault.empty()) FinishFade();
}

void Controller::Update(Millis fade) {
  // A level of 0 is somebody's off, and any other would light the panel.
  if (!requests_.empty() && owner_level_ > 0) Record({owner_level_, record_.switched_off});
  const Target target = WorkOutTarget();
  if (target.off) {
    if (!applied_off_) SwitchOff();
    return;
  }

  // The level goes first, so that the light comes on at it.
  if (record_.owner_level && applied_level_ != target.level) MoveTo(target.level, fade);
  if (std::exchange(applied_off_, false) && record_.switched_off) light_.SetPower(true);

  // The record stands until the hardware is as the owner had it.
  const LightState state = light_.state();
  const bool settled = state.lit && !state.busy && state.fault.empty() && !fade_;
  Record({requests_.empty() && settled ? std::nullopt : record_.owner_level,
          record_.switched_off && state.switched_off});
}

// The one place where a fade is decided. It changes how the level is reached, and never which.
void Controller::MoveTo(uint32_t level, Millis fade) {
  applied_level_ = level;
  const LightState state = light_.state();
  if (fade > Millis(0) && state.lit && state.fault.empty()) {
    const TimePoint now = clock_();
    fade_ = {scale_.Percent(state.level), now, now + std::min(fade, kLongestFade), now};
  } else {
    fade_.reset();
    light_.SetLevel(scale_.range().Clamp(level));
  }
}

void Controller::FinishFade() {
  if (fade_ && applied_level_) MoveTo(*applied_level_, {});
}

void Controller::ShowFrame() {
  const TimePoint now = clock_();
  if (!fade_ || !applied_level_ || now < fade_->next_frame) return;
  if (now >= fade_->end) return FinishFade();
  const double done =
      std::chrono::duration<double>(now - fade_->start) / (fade_->end - fade_->start);
  const double span = scale_.Percent(*applied_level_) - fade_->from_percent;
  const uint32_t level = scale_.LevelAt(fade_->from_percent + span * done);
  fade_->next_frame = std::min(now + kFrame, fade_->end);
  if (level != light_.state().level) light_.SetLevel(level);
}

// What someone else has darkened is not ours to light again.
void Controller::SwitchOff() {
  const LightState state = light_.state();
  if (!owner_off_ && (state.lit || state.busy || record_.switched_off)) {
    const TemporaryRecord before = record_;
    Record({record_.owner_level, true});
    try {
      FinishFade();
      light_.SetPower(false);
    } catch (const std::exception&) {
      Record(before);
      throw;
    }
  }
  applied_off_ = true;
}

void Controller::EndRequests(EndCause cause) {
  for (auto& [caller, request] : requests_) {
    if (cause == EndCause::kLit) {
      request.off = false;
    } else {
      request = {.off = request.off};
    }
  }
  std::erase_if(requests_,
                [](const CallerRequest& one) { return one.request == TemporaryRequest(); });
  ends_.push_back({cause, scale_.Percent(owner_level_)});
}

void Controller::Record(const TemporaryRecord& record) {
  if (std::exchange(record_, record) != record) save_(record);
}

Deadline Controller::due() const {
  return Earliest(light_.due(), fade_ ? Deadline(fade_->next_frame) : std::nullopt);
}

std::optional<uint32_t> Controller::LevelToRemember() const {
  const LightState state = light_.state();
  if (fade_ || !state.lit || !state.fault.empty() ||
      scale_.range().Clamp(state.level) != state.level)
    return std::nullopt;
  return record_.owner_level.value_or(state.level);
}

std::set<std::string> Controller::Callers() const {
  std::set<std::string> callers;
  for (const auto& [caller, request] : requests_) callers.insert(caller);
  return callers;
}

std::optional<uint32_t> Controller::TrialLevel(const std::string& caller) const {
  std::optional<uint32_t> level;
  for (const CallerRequest& one : requests_) {
    if (one.request.trial_level && (caller.empty() || one.caller == caller))
      level = one.request.trial_level;
  }
  return level;
}

std::string Controller::Note() const {
  const Target target = WorkOutTarget();
  if (target.off && !owner_off_) return "a program has the light off for the time being";
  if (!record_.owner_level || target.level == scale_.range().Clamp(owner_level_)) return "";
  return fmt::format("a program sets the level for the time being; your own is {}", owner_level_);
}

}  // namespace panelguard
