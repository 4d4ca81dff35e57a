#pragma once

#include <variant>

#include "lib/hardware/driver.h"
#include "lib/light/kernel/correction_pace.h"
#include "lib/light/light.h"
#include "lib/light/pacing.h"

namespace panelguard {

struct KernelRules {
  LevelRange range;
  uint32_t max_level = 0;
  bool enforce = true;
  bool keeps_zero = false;
  bool zero_is_off = false;
  bool modeset_relights = false;  // Even at a 0 that had switched the light off.
  bool rewrite_after_blank = false;
  bool rounds_levels = false;
  Blanking blanking = Blanking::kNone;
  Millis min_off{};
};

// What an illegal level should become. Empty for a legal one.
std::optional<uint32_t> Correction(uint32_t level, const KernelRules& rules);

// What the files of a kernel backlight say.
struct KernelReading {
  uint32_t level = 0;
  bool blanked = false;
  bool connector_on = true;
};

struct KernelWrite {
  enum class File { kLevel, kBlank };
  File file = File::kLevel;
  uint32_t value = 0;
};

enum class Phase {
  kLit,
  kDark,          // By the kernel's doing, or another program's.
  kSwitchingOff,  // On request; the write is next.
  kSwitchedOff,   // On request, so that ours is the duty to light it again.
  kPoweringOn,    // Waiting out the off time, and then writing.
};

// All that is carried from one step to the next.
struct KernelState {
  struct Darkness {
    TimePoint since;         // Our own start, for a light that was found dark.
    bool witnessed = false;  // Rather than found so, as after a modeset.
    bool modeset = false;    // The output went down meanwhile.
  };

  struct OwedLevel {
    enum class Cause {
      kRequest,
      kCorrection,
      kRelight,  // The driver lit a light that reads 0.
      kRefresh,  // The hardware may have lost the level that the file shows.
    };
    uint32_t level = 0;
    Cause cause = Cause::kRequest;
  };

  Phase phase = Phase::kLit;
  std::optional<KernelReading> seen;  // Empty until the files have been read once.
  bool set_by_another = false;
  uint32_t lit_level = 0;  // The last one above 0.
  Darkness darkness;
  std::optional<OwedLevel> owed;
  Deadline refresh_at;

  CorrectionPace pace;
  std::optional<uint32_t> reported_level;
  Budget duty_reports;
  Budget power_reports;

  Backoff backoff;
  std::string fault;
};

namespace kernel_event {

struct Look {};          // A timer, or any hint that something may have changed.
struct LevelWritten {};  // By anyone, ourselves included.
struct BlankWritten {};
struct Retry {};
struct Resume {};
struct NewRules {
  KernelRules before;
};
struct SetLevel {
  uint32_t level;
};
struct SetPower {
  bool on;
};
struct Done {  // The write of the previous step.
  KernelWrite write;
};
struct Refused {
  std::string cause;
};

using Any = std::variant<Look, LevelWritten, BlankWritten, Retry, Resume, NewRules, SetLevel,
                         SetPower, Done, Refused>;

}  // namespace kernel_event

struct KernelStep {
  KernelState state;
  std::optional<KernelWrite> write;  // Make it, and come back with Done or Refused.
  Deadline due;
  LightEvents events;
  bool outside_write = false;
};

// Every decision about a backlight that others can write too. `reading` is empty where the files
// could not be read, or were not.
KernelStep NextStep(const KernelState& state, const kernel_event::Any& event,
                    const std::optional<KernelReading>& reading, const KernelRules& rules,
                    TimePoint now);

}  // namespace panelguard
