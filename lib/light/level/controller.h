#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "lib/light/level/scale.h"
#include "lib/light/level/temporary_request.h"
#include "lib/light/light.h"

namespace panelguard {

inline constexpr Millis kLongestFade{60'000};

// What a restarted daemon needs, to end the temporary requests of one that crashed.
struct TemporaryRecord {
  std::optional<uint32_t> owner_level;
  bool switched_off = false;

  bool operator==(const TemporaryRecord&) const = default;
};

// Decides a panel's level and power. Each request stores what was asked, and Update() works out
// the target from all that is stored. A request that throws has changed nothing.
class Controller {
 public:
  // Called before the light is touched.
  using SaveRecord = std::function<void(const TemporaryRecord&)>;

  // The first Run() ends what `inherited` records. `light` and `scale` must outlive this, and the
  // scale may change between calls.
  Controller(Light& light, const Scale& scale, Clock clock, TemporaryRecord inherited,
             SaveRecord save);

  // The owner's requests. Each returns the level at which it ends. A step starts from the target,
  // leaving out any dim.
  uint32_t SetLevel(uint32_t level);
  uint32_t SetPercent(double percent, Millis fade);
  uint32_t StepPercent(double points, uint32_t min_levels, Millis fade);
  uint32_t StepLevel(int32_t levels);
  void SetPower(bool on);

  // Replaces the caller's temporary request. An empty one releases it.
  void Request(const std::string& caller, const TemporaryRequest& request, Millis fade);
  void ReleaseAll();

  // Jumps to the end of any fade.
  void FinishFade();

  // Follows the light and the clock. Call it when either may have changed.
  void Run();
  Deadline due() const;

  // The owner's level, while the light is steady, lit and in range.
  std::optional<uint32_t> LevelToRemember() const;

  std::set<std::string> Callers() const;

  // The newest trial level, as it was asked for. With a `caller`, only that one's.
  std::optional<uint32_t> TrialLevel(const std::string& caller = "") const;

  // For the status. Empty while the light is as the owner set it.
  std::string Note() const;

  std::vector<TemporaryEnd> TakeEnds() { return std::exchange(ends_, {}); }

 private:
  struct CallerRequest {
    std::string caller;
    TemporaryRequest request;
  };

  struct Target {
    uint32_t undimmed_level = 0;
    uint32_t level = 0;
    bool off = false;
  };

  // It follows the clock, so a slow driver gets fewer frames and never a longer fade.
  struct Fade {
    double from_percent;
    TimePoint start;
    TimePoint end;
    TimePoint next_frame;
  };

  Target WorkOutTarget() const;
  void Look();
  void Update(Millis fade);
  uint32_t Choose(uint32_t level, Millis fade);
  uint32_t StepOrigin();
  void MoveTo(uint32_t level, Millis fade);
  void ShowFrame();
  void SwitchOff();
  void EndRequests(TemporaryEnd::Cause cause);
  void Record(const TemporaryRecord& record);

  Light& light_;
  const Scale& scale_;
  Clock clock_;
  SaveRecord save_;

  // What was asked.
  uint32_t owner_level_;
  bool owner_off_;
  std::vector<CallerRequest> requests_;  // The newest last.

  // What the light has been told, or is fading to.
  std::optional<uint32_t> applied_level_;
  bool applied_off_;
  std::optional<Fade> fade_;

  TemporaryRecord record_;
  std::vector<TemporaryEnd> ends_;
};

}  // namespace panelguard
