#include "lib/auto/decision.h"
#include "lib/auto/light_curve.h"
#include "lib/auto/saved_state.h"
#include "lib/auto/schedule.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;
using namespace panelguard::automation;

// The files that panelguard-auto reads. Only its own start with a brace.
void Fuzz(std::string_view input) {
  if (input.starts_with('{') && input.find("day_percents") != std::string_view::npos) {
    const SavedState state = SavedState::Parse(input);
    Require(SavedState::Parse(state.Serialize()) == state);
    return;
  }
  if (input.starts_with('{')) {
    const LightCurve curve = LightCurve::Parse(input);
    Require(0 <= curve.PercentAt(0) && curve.PercentAt(0) <= curve.PercentAt(50) &&
            curve.PercentAt(50) <= curve.PercentAt(1e9) && curve.PercentAt(1e9) <= 100);
    return;
  }
  const AutoConfig config = ParseAutoConfig(input);
  const WallTime now = std::chrono::sys_days(std::chrono::year(2026) / 3 / 29);
  const ScheduleState state = ScheduleAt(config.schedule, now, [&](WallTime time) {
    return Seconds(time < now + std::chrono::hours(1) ? 3600 : 7200);
  });
  Require(config.schedule.empty() || state.next_edge > now);
  // No file may leave a screen dark under the finger that has just touched it.
  const Situation touched{.woken_at = TimePoint(), .period = state.period};
  Require(Decide(config.idle, touched, TimePoint()).stage == Stage::kAwake);
}
