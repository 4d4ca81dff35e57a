#include "lib/light/temporary.h"

#include <fmt/core.h>

#include <cmath>

#include "lib/base/error.h"

namespace panelguard {

Temporary::Temporary(Light& light, Dimmer& dimmer, const Scale& scale, Loan inherited,
                     Record record)
    : light_(light),
      dimmer_(dimmer),
      scale_(scale),
      record_(std::move(record)),
      loan_(inherited),
      owner_off_(light.state().switched_off && !inherited.switched_off) {}

void Temporary::Request(const std::string& caller, const TemporaryRequest& request, Millis fade) {
  for (const auto& percent : {request.percent, request.at_most_percent}) {
    if (percent && !std::isfinite(*percent))
      throw InputError("the percent must be a finite number");
  }
  dimmer_.Run();
  Look();
  const std::vector<Entry> before = entries_;
  std::erase_if(entries_, [&](const Entry& entry) { return entry.caller == caller; });
  if (request != TemporaryRequest()) entries_.push_back({caller, request});
  try {
    Apply(fade);
  } catch (const std::exception&) {
    entries_ = before;
    Apply({});
    throw;
  }
}

void Temporary::Release(const std::string& caller) { Request(caller, {}, {}); }

void Temporary::ReleaseAll() {
  entries_.clear();
  dimmer_.Run();
  Run();
}

uint32_t Temporary::SetOwnLevel(const std::function<uint32_t(Dimmer&)>& request) {
  const bool lent = loan_.owner_level || !entries_.empty();
  if (lent) dimmer_.Run();
  Look();
  const uint32_t level = loan_.owner_level
                             ? dimmer_.SteppingFrom(Undimmed(*loan_.owner_level), request)
                             : request(dimmer_);
  if (scale_.range().Clamp(level) != level) return level;  // A step that had nowhere to go.
  Look();
  Overrule(Overruling::Cause::kChosen, level);
  if (!lent) return level;
  applied_level_ = level;
  Lend({level, loan_.switched_off});
  Apply({});
  return level;
}

void Temporary::SetOwnPower(bool on) {
  if (!on) dimmer_.Finish();
  light_.SetPower(on);
  owner_off_ = !on;
  relighting_ = on && loan_.switched_off;
  if (on) Overrule(Overruling::Cause::kLit, loan_.owner_level.value_or(dimmer_.target()));
  Lend({loan_.owner_level, relighting_});
  Run();
}

void Temporary::Run() {
  Look();
  Apply({});
}

void Temporary::AddNote(std::vector<std::string>& notes) const {
  const std::optional<uint32_t> own = loan_.owner_level;
  if (WantsOff() && !owner_off_) {
    notes.emplace_back("a program has the light off for the time being");
  } else if (own && Wanted(*own) != scale_.range().Clamp(*own)) {
    notes.push_back(
        fmt::format("a program sets the level for the time being; your own is {}", *own));
  }
}

void Temporary::Look() {
  const LightState state = light_.state();
  if (dimmer_.TakeOutsideWrite()) {
    Overrule(Overruling::Cause::kWritten, state.level);
    applied_level_.reset();
    Lend({std::nullopt, loan_.switched_off});
  }
  if (state.switched_off) return;
  owner_off_ = false;
  if (holding_off_ && state.lit) Overrule(Overruling::Cause::kLit, state.level);
}

void Temporary::Apply(Millis fade) {
  if (entries_.empty() && loan_ == Loan() && !holding_off_) return;
  // A level of 0 is somebody's off, and any other would light the panel.
  if (!entries_.empty() && !loan_.owner_level && dimmer_.target() > 0) {
    applied_level_ = scale_.range().Clamp(dimmer_.target());
    Lend({applied_level_, loan_.switched_off});
  }
  if (WantsOff()) {
    if (!holding_off_) SwitchOff();
    return;
  }
  holding_off_ = false;

  // The level goes first, so that the light comes on at it.
  if (loan_.owner_level) {
    const uint32_t wanted = Wanted(*loan_.owner_level);
    if (std::exchange(applied_level_, wanted) != wanted) dimmer_.FadeToLevel(wanted, fade);
  }
  if (loan_.switched_off && !std::exchange(relighting_, true)) light_.SetPower(true);

  // The record stands until the hardware has it all back.
  const LightState state = light_.state();
  const bool settled = state.lit && !state.busy && state.fault.empty() && !dimmer_.fading();
  Lend({entries_.empty() && settled ? std::nullopt : loan_.owner_level,
        loan_.switched_off && state.switched_off});
}

// What someone else has darkened is not ours to light again.
void Temporary::SwitchOff() {
  const LightState state = light_.state();
  if (!owner_off_ && (state.lit || state.busy || loan_.switched_off)) {
    const Loan before = loan_;
    Lend({loan_.owner_level, true});
    try {
      dimmer_.Finish();
      light_.SetPower(false);
    } catch (const std::exception&) {
      Lend(before);
      throw;
    }
  }
  holding_off_ = true;
  relighting_ = false;
}

void Temporary::Lend(const Loan& loan) {
  if (std::exchange(loan_, loan) != loan) record_(loan);
}

void Temporary::Overrule(Overruling::Cause cause, uint32_t level) {
  for (Entry& entry : entries_) {
    if (cause == Overruling::Cause::kLit) {
      entry.request.off = false;
    } else {
      entry.request = {.off = entry.request.off};
    }
  }
  std::erase_if(entries_, [](const Entry& entry) { return entry.request == TemporaryRequest(); });
  if (cause == Overruling::Cause::kLit) holding_off_ = false;
  overrulings_.push_back({cause, scale_.Percent(level)});
}

bool Temporary::WantsOff() const {
  return std::ranges::any_of(entries_, [](const Entry& entry) { return entry.request.off; });
}

uint32_t Temporary::Undimmed(uint32_t owner_level) const {
  uint32_t level = scale_.range().Clamp(owner_level);
  for (const Entry& entry : entries_) {
    if (const auto percent = entry.request.percent) level = scale_.LevelAt(*percent);
  }
  return level;
}

uint32_t Temporary::Wanted(uint32_t owner_level) const {
  uint32_t level = Undimmed(owner_level);
  for (const Entry& entry : entries_) {
    const auto ceiling = entry.request.at_most_percent;
    if (ceiling && *ceiling < scale_.Percent(level)) level = scale_.LevelAt(*ceiling);
  }
  return level;
}

}  // namespace panelguard
