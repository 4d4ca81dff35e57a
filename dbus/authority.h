#pragma once

#include <deque>
#include <functional>
#include <map>

#include "dbus/sdbus.h"

namespace panelguard {

struct Action {
  const char* id;
  // An administrator's. The others are open to the group, and never raise a password dialog.
  bool may_prompt;
};

inline constexpr Action kSetBrightness{"org.panelguard1.set-brightness", false};
inline constexpr Action kSetPower{"org.panelguard1.set-power", false};
inline constexpr Action kSetLimits{"org.panelguard1.set-limits", true};
inline constexpr Action kSetFrequency{"org.panelguard1.set-frequency", true};
inline constexpr Action kReload{"org.panelguard1.reload", true};

// Decides who may change things, without ever waiting: root may, the group panelguard may set
// brightness and power, and polkit decides the rest. One caller's requests are decided in the order
// in which they came.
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
  void DecideInTurn(const std::string& caller, bool in_group);
  void AskPolkit(const std::string& caller, bool in_group);
  void DecideAll(const std::string& caller, const sdbus::Error* refusal);

  std::map<std::string, std::deque<Request>> waiting_;  // By unique name.
  std::string last_root_;  // The bus never gives a unique name out twice.
  std::unique_ptr<sdbus::IProxy> bus_;
  std::unique_ptr<sdbus::IProxy> polkit_;
};

}  // namespace panelguard
