#pragma once

#include "dbus/name_watch.h"
#include "lib/auto/requester.h"

namespace panelguard::automation {

// The daemon's panels that have a backlight, through its public API. Nothing here waits.
class Panels {
 public:
  struct Handlers {
    std::function<void(double percent)> chosen;
    std::function<void()> lit;
    std::function<void()> reloaded;
  };

  struct Remote {
    std::string connector;
    std::unique_ptr<sdbus::IProxy> proxy;
    Requester requester;
    uint64_t calls = 0;
    bool overruled = false;
  };

  Panels(sdbus::IConnection& connection, Handlers handlers);

  // Brings every panel nearer to `wanted`. Returns when to call again.
  Deadline Follow(const TemporaryRequest& wanted);

  bool daemon_running() const { return manager_ != nullptr; }
  const std::map<std::string, Remote>& all() const { return remotes_; }

  bool Any(bool (Requester::*is)() const) const;

 private:
  void OnOwner();
  void OnSignal(sdbus::Message& message);
  void OnOverruled(Remote& remote, const std::string& cause, double percent) const;
  void List();
  static void Send(Remote& remote, const Requester::Call& call);

  sdbus::IConnection& connection_;
  Handlers handlers_;
  std::unique_ptr<sdbus::IProxy> manager_;
  std::map<std::string, Remote> remotes_;  // By path.
  sdbus::Slot signals_;
  NameWatch daemon_;
};

}  // namespace panelguard::automation
