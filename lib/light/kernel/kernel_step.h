#pragma once

#include <variant>

#include "lib/gate/gate_scale.h"
#include "lib/hardware/driver.h"
#include "lib/light/kernel/boot_restore.h"
#include "lib/light/kernel/fight.h"
#include "lib/light/light.h"
#include "lib/light/pacing.h"

namespace panelguard {

struct KernelRules {
  LevelRange range;
  uint32_t max_level = 0;
  bool enforce = true;
  bool keeps_zero = false;  // The owner's policy for another program's 0. What a 0 does is a quirk.
  bool rewrite_after_blank = false;
  DriverQuirks quirks;
  Millis min_off{};
};

// What an illegal level should become. Empty for a legal one.
std::optional<uint32_t> Correction(uint32_t level, const KernelRules& rules);

// What the files of a kernel backlight say.
struct KernelReading {
  uint32_t level = 0;
  bool blanked = false;
  bool connector_on = true;
  bool write_again = false;  // `level` is our last write, which the file does not show.
};

// Whether a 0 that has been read may be somebody's off, so that only a chosen level may end it.
bool ZeroMayBeOff(const KernelReading& reading, const KernelRules& rules);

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
    bool found = false;      // By our first look, with the output on.
  };

  // A level that is yet to be written.
  struct Pending {
    enum class Cause {
      kRequest,
      kGate,  // Another program's, which may be 0.
      kCorrection,
      kRelight,  // The driver lit a light that reads 0.
      kRefresh,  // The hardware may have lost the level that the file shows.
      kReset,    // The file shows a level that nobody asked for.
    };
    uint32_t level = 0;
    Cause cause = Cause::kRequest;

    bool asked() const { return cause == Cause::kRequest || cause == Cause::kGate; }
  };

  struct Gate {
    GateState state = GateState::kDown;
    std::string problem;
    uint32_t shown_level = 0;
    std::optional<bool> pending_blank;
  };

  Phase phase = Phase::kLit;
  std::optional<KernelReading> seen;  // Empty until the files have been read once.
  uint32_t told_level = 0;  // What to show when lit: the controller's, until another program's.
  std::optional<uint32_t> showing;  // The last level that was lit, or was about to be.
  bool asleep = false;
  Deadline take_back_at;  // Until then, a reset in a sleep may yet turn out to be a write.
  bool reset = false;     // The level in the file came of a reset.
  Darkness darkness;
  std::optional<Pending> pending;
  Deadline refresh_at;
  std::optional<BootRestore> restore;
  Gate gate;

  Fight fight;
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
struct Sleep {};
struct Resume {};
struct NewRules {
  KernelRules before;
};
struct SetLevel {
  uint32_t level;
};
struct Follow {
  uint32_t level;
};
struct Restoring {  // A stored level comes next.
  uint32_t stale_level;
};
struct GateChanged {
  GateState state;
  std::string problem;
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

using Any = std::variant<Look, LevelWritten, BlankWritten, Retry, Sleep, Resume, NewRules, SetLevel,
                         Follow, Restoring, GateWrite, GateChanged, SetPower, Done, Refused>;

}  // namespace kernel_event

GateView ViewOf(const KernelState& state, const KernelRules& rules);

struct KernelStep {
  KernelState state;
  std::optional<KernelWrite> write;  // Make it, and come back with Done or Refused.
  Deadline due;
  LightEvents events;
  std::optional<FoundLevel> found;
};

// Every decision about a backlight that others can write too. `reading` is empty where the files
// could not be read, or were not.
KernelStep NextStep(const KernelState& state, const kernel_event::Any& event,
                    const std::optional<KernelReading>& reading, const KernelRules& rules,
                    TimePoint now);

}  // namespace panelguard
