#include "daemon/bus/session.h"

#include "dbus/names.h"

namespace panelguard {

BusSession::BusSession(EventLoop& loop, Service& service, std::function<void()> on_lost)
    : loop_(loop),
      service_(service),
      connection_(sdbus::createSystemBusConnection()),
      authority_(*connection_),
      manager_(*connection_, authority_, service),
      callers_(loop, *connection_,
               [this](const std::string& caller) {
                 for (const auto& [name, object] : objects_) object->OnCallerLeft(caller);
               }),
      logind_(*connection_, service),
      pump_(loop, *connection_, std::move(on_lost)) {
  for (const auto& [name, panel] : service.panels()) AddObject(panel);
  // Last, so that whoever sees the name finds every object behind it.
  connection_->requestName(bus::ServiceName{kBusName});
  service.set_observer(this);
}

BusSession::~BusSession() { service_.set_observer(nullptr); }

PanelObject& BusSession::AddObject(const std::shared_ptr<Panel>& panel) {
  auto object = std::make_shared<PanelObject>(loop_, *connection_, authority_, service_, panel);
  return *(objects_[panel->name()] = std::move(object));
}

// Sending throws once the bus has gone, and that must not interrupt the service.
void BusSession::OnPanelChanged(const Panel& panel, const PanelEvents& events) {
  logind_.ReleaseIfAtRest();
  const auto object = objects_.find(panel.name());
  if (object != objects_.end()) Guarded([&] { object->second->OnChanged(events); });
  std::set<std::string> callers;
  for (const auto& [name, each] : service_.panels()) callers.merge(each->TemporaryCallers());
  Guarded([&] { callers_.Replace(callers); });
}

void BusSession::OnServiceChanged() {
  std::erase_if(objects_, [&](const auto& entry) {
    if (service_.panels().contains(entry.first)) return false;
    Guarded([&] { entry.second->emitInterfacesRemovedSignal(); });
    return true;
  });
  Guarded([&] {
    for (const auto& [name, panel] : service_.panels()) {
      if (!objects_.contains(name)) AddObject(panel).emitInterfacesAddedSignal();
    }
    manager_.Publish();
  });
}

}  // namespace panelguard
