#pragma once

#include <deque>
#include <functional>
#include <map>

#include "dbus/sdbus.h"

namespace panelguard {

struct Action {
  const char* id;
  bool may_prompt;  // A brightness key must never raise a password dialog.
};

inline constexpr Action kSetBrightness{"org.panelguard1.set-brightness", false};
inline constexpr Action kSetPower{"org.panelguard1.set-power", false};
inline constexpr Action kSetLimits{"org.panelguard1.set-limits", true};
inline constexpr Action kSetFrequency{"org.panelguard1.set-frequency", true};
inline constexpr Action kReload{"org.panelguard1.reload", true};

// Decides who may change things, without ever waiting: root may, and anyone else if polkit says
// so. One caller's requests are decided in the order in which they came.
class Authority {
 public:
  // Gets null if the action is allowed. Must not throw.
  using Decided = std::function<void(const sdbus::Error* refusal)>;

  explicit Authority(sdbus::IConnection& connection);

  void Check(const std::string& caller, Action action, Decided decided);

 private:
  struct Request {
    Action action;
    Decided decided;
  };

  void AskUser(const std::string& caller);
  void AskPolkit(const std::string& caller);
  void DecideAll(const std::string& caller, const sdbus::Error* refusal);

  std::map<std::string, std::deque<Request>> waiting_;  // By unique name.
  std::string last_root_;  // The bus never gives a unique name out twice.
  std::unique_ptr<sdbus::IProxy> bus_;
  std::unique_ptr<sdbus::IProxy> polkit_;
};

}  // namespace panelguard
