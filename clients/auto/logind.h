#pragma once

#include "dbus/name_watch.h"

namespace panelguard::automation {

// What logind knows: resumes, idle inhibitors and the lid. Without it there are none.
class Logind {
 public:
  Logind(sdbus::IConnection& connection, std::function<void()> on_resume);

  // Most versions send no signal for the lid. `on_answer` runs once, perhaps at once.
  void AskLid(const std::function<void(bool closed)>& on_answer);

  // Who keeps the machine from being idle, and why.
  const std::vector<std::string>& idle_inhibitors() const { return idle_inhibitors_; }

 private:
  void OnOwner();
  void OnSignal(sdbus::Message& message);
  void ListInhibitors(bool idle_blocked);

  sdbus::IConnection& connection_;
  std::function<void()> on_resume_;
  std::vector<std::string> idle_inhibitors_;
  std::unique_ptr<sdbus::IProxy> proxy_;
  sdbus::Slot signals_;
  NameWatch service_;
};

}  // namespace panelguard::automation
