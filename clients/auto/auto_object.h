#pragma once

#include "auto_adaptor.h"
#include "dbus/callers.h"

namespace panelguard::automation {

// The properties of org.panelguard1.Auto, which dbus/org.panelguard1.Auto.xml documents.
struct Report {
  std::string state;
  std::string reason;
  std::vector<std::string> inhibitors;
  std::string sensor;
  double lux = -1;
  double ambient_percent = -1;
  std::vector<std::string> notes;
  std::vector<std::string> problems;
};

// The service as org.panelguard1.Auto.
class AutoObject final
    : public sdbus::AdaptorInterfaces<org::panelguard1::Auto_adaptor, sdbus::Properties_adaptor> {
 public:
  AutoObject(EventLoop& loop, sdbus::IConnection& connection, std::function<void()> on_wake);
  ~AutoObject();

  // Signals and logs what has changed. The inhibitors are filled in here.
  void Publish(Report report);

  bool inhibited() const { return !inhibitors_.empty(); }

 private:
  void Inhibit(const std::string& reason) override;
  void Uninhibit() override;
  void Wake() override { on_wake_(); }

  std::string State() override { return report_.state; }
  std::string Reason() override { return report_.reason; }
  std::vector<std::string> Inhibitors() override { return report_.inhibitors; }
  std::string Sensor() override { return report_.sensor; }
  double Lux() override { return report_.lux; }
  double AmbientPercent() override { return report_.ambient_percent; }
  std::vector<std::string> Notes() override { return report_.notes; }
  std::vector<std::string> Problems() override { return report_.problems; }

  std::function<void()> on_wake_;
  std::map<std::string, std::string> inhibitors_;  // Reasons, by caller.
  Callers callers_;
  Report report_;
};

}  // namespace panelguard::automation
