#pragma once

#include <vector>

#include "daemon/service.h"
#include "dbus/sdbus.h"

namespace panelguard {

// Holds a delay lock, so that panels are powered down in order before sleep and shutdown.
class Logind {
 public:
  Logind(sdbus::IConnection& connection, Service& service);
  ~Logind();

  // Lets the sleep go ahead if the panels are ready for it.
  void ReleaseIfAtRest();

 private:
  void SetOwner(const std::string& owner);
  void Inhibit();
  void Prepare(bool starting, bool shutdown);
  void Abandon();

  Service& service_;
  std::string owner_;
  bool preparing_ = false;
  sdbus::UnixFd lock_;
  std::unique_ptr<sdbus::IProxy> bus_;
  std::unique_ptr<sdbus::IProxy> logind_;
  std::vector<sdbus::Slot> matches_;
};

}  // namespace panelguard
