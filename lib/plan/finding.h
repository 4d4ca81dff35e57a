#pragma once

#include <fmt/core.h>

#include <string>

namespace panelguard {

enum class Verdict { kPass, kFail, kUnknown };

inline const char* ToString(Verdict verdict) {
  constexpr const char* kWords[] = {"pass", "fail", "unknown"};
  return kWords[static_cast<int>(verdict)];
}

struct Finding {
  std::string check;
  Verdict verdict = Verdict::kUnknown;
  std::string detail;
};

template <typename... Args>
Finding Say(Verdict verdict, fmt::format_string<Args...> format, Args&&... args) {
  return {.verdict = verdict, .detail = fmt::format(format, std::forward<Args>(args)...)};
}

// There is no limit to compare with. `seen` is what can be told all the same.
inline Finding NoFigure(const char* what, const std::string& seen = "") {
  return Say(Verdict::kUnknown, "{}{}no {} is known for this panel", seen, seen.empty() ? "" : "; ",
             what);
}

}  // namespace panelguard
