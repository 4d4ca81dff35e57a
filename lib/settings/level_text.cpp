#include "lib/settings/level_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/base/error.h"
#include "lib/base/text.h"

namespace panelguard {
namespace {

std::optional<LevelChange> ParseAmount(std::string_view typed) {
  LevelChange change{.percent = typed.ends_with('%')};
  if (change.percent) typed.remove_suffix(1);
  std::string text(Trim(typed));
  std::ranges::replace(text, ',', '.');
  const auto amount = ParseDecimal(text);
  if (!amount || std::signbit(*amount) || *amount > kHighestLevel) return std::nullopt;
  // A mark in a raw level is a thousands separator or a forgotten %, and neither can be guessed.
  if (!change.percent && text.find('.') != std::string::npos) return std::nullopt;
  change.amount = *amount;
  return change;
}

bool IsWord(std::string_view text, std::string_view word) { return ToUpper(Trim(text)) == word; }

}  // namespace

uint32_t Level::Raw(uint32_t max_level, Round round) const {
  if (out_of == 0) return value;
  const uint64_t bias = round == Round::kUp        ? out_of - 1
                        : round == Round::kNearest ? out_of / 2
                                                   : 0;
  return static_cast<uint32_t>((uint64_t{value} * max_level + bias) / out_of);
}

Level ParseLevel(std::string_view text) {
  constexpr uint32_t kMillion = 1'000'000;
  if (IsWord(text, "MAX")) return {kMillion, kMillion};
  if (IsWord(text, "MIN")) return {1, kHighestLevel};  // The lowest above 0, whatever the range.
  const auto parsed = ParseAmount(Trim(text));
  if (!parsed || (parsed->percent && parsed->amount > 100)) {
    throw InputError(fmt::format(
        "'{}' is not a raw level such as 334, a share from 0% to 100% such as 39.5%, min or max",
        CleanText(text.substr(0, 64))));
  }
  if (!parsed->percent) return {.value = static_cast<uint32_t>(parsed->amount)};
  return {static_cast<uint32_t>(std::lround(parsed->amount * kMillion / 100)), kMillion};
}

LevelChange ParseLevelChange(std::string_view text) {
  if (IsWord(text, "MAX") || IsWord(text, "MIN"))
    return {.amount = IsWord(text, "MAX") ? 100.0 : 0.0, .percent = true};
  std::string_view amount = Trim(text);
  char sign = 0;
  if (amount.starts_with('+') || amount.starts_with('-')) {
    sign = amount.front();
    amount.remove_prefix(1);
  } else if (amount.ends_with('+') || amount.ends_with('-')) {
    sign = amount.back();
    amount.remove_suffix(1);
  }
  auto change = ParseAmount(Trim(amount));
  if (!change) {
    throw InputError(
        fmt::format("'{}' is not a brightness; try 40%, +5%, 5%-, min, max or a raw level",
                    CleanText(text.substr(0, 64))));
  }
  change->relative = sign != 0;
  if (sign == '-') change->amount = -change->amount;
  return *change;
}

}  // namespace panelguard
