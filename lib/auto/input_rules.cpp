#include "lib/auto/input_rules.h"

namespace panelguard::automation {
namespace {

// Nobody can have aimed at a picture that has been there for less.
constexpr Millis kTimeToSee{200};

// A contact that comes back sooner is a bounce.
constexpr Millis kBounce{50};

}  // namespace

InputUse UseOf(const InputTraits& traits) {
  if (!traits.points && !traits.other_keys) return InputUse::kIgnore;
  if (traits.switches || (traits.power_keys && !traits.types && !traits.points))
    return InputUse::kWatch;
  return InputUse::kSwallow;
}

Grab NextGrab(bool held, const Contact& contact, const Screen& screen, TimePoint now) {
  if (contact.pressed) return {held};
  if (screen.swallowing) return {true};
  if (!held || !screen.shown_since) return {held};
  const TimePoint end = std::max(*screen.shown_since + kTimeToSee, contact.changed_at + kBounce);
  return now < end ? Grab{true, end} : Grab{false};
}

}  // namespace panelguard::automation
