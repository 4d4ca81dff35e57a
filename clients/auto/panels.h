#pragma once

#include "dbus/name_watch.h"
#include "lib/auto/panel_level.h"
#include "lib/auto/requester.h"

namespace panelguard::automation {

// The daemon's panels that have a backlight, through its public API. Nothing here waits.
class Panels {
 public:
  struct LevelSet {
    double percent;
    bool through_daemon;  // Rather than written to the backlight.
    bool by_our_keys;
  };

  struct Handlers {
    std::function<void(PanelLevel&, const LevelSet&)> level_set;
    std::function<void()> lit;
    std::function<void()> reloaded;
  };

  struct Remote {
    std::string connector;
    std::string key;  // The same on every boot.
    std::unique_ptr<sdbus::IProxy> proxy;
    PanelLevel level;
    Requester requester;
    std::string darkness;  // Why its light is off, if it is.
    uint64_t calls = 0;
    int steps_under_way = 0;
    bool restoring = false;  // The next chosen level is then our own doing.
  };

  // `day_percents` is kept up to date, and must outlive this object.
  Panels(sdbus::IConnection& connection, std::map<std::string, double>& day_percents,
         Handlers handlers);

  // Brings every panel nearer to `wanted`, at its own level. Returns when to call again.
  Deadline Follow(TemporaryRequest wanted, const std::optional<Period>& period,
                  const Ambient& ambient);

  void Step(const std::vector<std::string>& connectors, int32_t steps);
  void ForEachLevel(void (PanelLevel::*action)());

  bool daemon_running() const { return manager_ != nullptr; }
  const std::map<std::string, Remote>& all() const { return remotes_; }
  std::vector<std::string> Connectors() const;

  bool Any(bool (Requester::*is)() const) const;

  // Why the screens are dark. Empty if any is lit.
  std::string Darkness() const;

 private:
  using Fields = std::map<std::string, sdbus::Variant>;
  using ManagedObjects = std::map<sdbus::ObjectPath, std::map<std::string, Fields>>;

  void OnOwner();
  void OnSignal(sdbus::Message& message);
  void OnOverruled(Remote& remote, const std::string& cause, double percent) const;
  void List();
  void Adopt(ManagedObjects objects);
  static void Send(Remote& remote, const Requester::Call& call);
  static void AskDarkness(Remote& remote, const std::function<void()>& then = {});
  static void Restore(Remote& remote, double percent);

  sdbus::IConnection& connection_;
  std::map<std::string, double>& day_percents_;
  Handlers handlers_;
  std::unique_ptr<sdbus::IProxy> manager_;
  std::map<std::string, Remote> remotes_;  // By path.
  sdbus::Slot signals_;
  NameWatch daemon_;
};

}  // namespace panelguard::automation
