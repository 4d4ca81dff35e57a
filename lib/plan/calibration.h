#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lib/hardware/duty_curve.h"

namespace panelguard {

// The decisions of `panelguardctl calibrate`.

enum class CalibrationKey { kDown, kUp, kLeft, kRight, kEnter, kYes, kCancel, kOther };

// Takes the first key from what a terminal has sent. Empty while that is only part of a key, as a
// lone Escape may be.
std::optional<CalibrationKey> TakeKey(std::string& typed);

// Where an arrow key leads. Steps are even to the eye, and move by at least one level.
uint32_t LevelAfterKey(CalibrationKey key, uint32_t level, LevelRange range);

// The dimmest level that gives `duty_percent`, found by trying about ten with `measure`. It is
// the last one tried. Empty if none comes near that duty.
std::optional<uint32_t> FindLevelWithDuty(double duty_percent, LevelRange range,
                                          const std::function<double(uint32_t level)>& measure);

}  // namespace panelguard
