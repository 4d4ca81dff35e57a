#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

// Each target defines this. InputError is a parser's proper answer; anything else is a finding.
void Fuzz(std::string_view input);

inline void Require(bool condition) {
  if (!condition) std::abort();
}
