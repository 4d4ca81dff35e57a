#pragma once

#include "auto_adaptor.h"
#include "dbus/callers.h"
#include "dbus/reply.h"

namespace panelguard::automation {

// The properties of org.panelguard1.Auto, which dbus/org.panelguard1.Auto.xml documents.
struct Report {
  std::string state;
  std::string reason;
  std::vector<std::string> inhibitors;
  std::string ambient;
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
  // What they throw becomes the reply.
  struct Handlers {
    std::function<void()> inhibit;
    std::function<void()> wake;
    std::function<void()> sleep;
    std::function<void(bool on)> set_ambient;
  };

  AutoObject(EventLoop& loop, sdbus::IConnection& connection, Handlers handlers);
  ~AutoObject();

  // Signals and logs what has changed. Our own inhibitors are added here.
  void Publish(Report report);

  // Replies to the calls that waited for the panels. Those of Sleep fail, given a reason.
  void Answer(const std::string& why_no_sleep);

  bool inhibited() const { return !inhibitors_.empty(); }
  bool awaits_sleep() const { return !sleeping_.empty(); }

 private:
  void Inhibit(const std::string& reason) override;
  void Uninhibit() override;
  void Wake(sdbus::Result<>&& result) override;
  void Sleep(sdbus::Result<>&& result) override;
  void SetAmbient(sdbus::Result<>&& result, bool on) override;

  std::string State() override { return report_.state; }
  std::string Reason() override { return report_.reason; }
  std::vector<std::string> Inhibitors() override { return report_.inhibitors; }
  std::string Ambient() override { return report_.ambient; }
  std::string Sensor() override { return report_.sensor; }
  double Lux() override { return report_.lux; }
  double AmbientPercent() override { return report_.ambient_percent; }
  std::vector<std::string> Notes() override { return report_.notes; }
  std::vector<std::string> Problems() override { return report_.problems; }

  Handlers handlers_;
  std::map<std::string, std::string> inhibitors_;  // Reasons, by caller.
  Callers callers_;
  Authority authority_;
  ReplyQueue waking_;
  ReplyQueue sleeping_;
  Report report_;
};

}  // namespace panelguard::automation
