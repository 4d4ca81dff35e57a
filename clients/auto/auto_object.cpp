#include "clients/auto/auto_object.h"

#include <algorithm>

#include "dbus/auto_names.h"
#include "lib/base/text.h"
#include "system/log.h"

namespace panelguard::automation {

AutoObject::AutoObject(EventLoop& loop, sdbus::IConnection& connection, Handlers handlers)
    : AdaptorInterfaces(connection, sdbus::ObjectPath{kAutoPath}),
      handlers_(std::move(handlers)),
      callers_(loop, connection, [this](const std::string& caller) { inhibitors_.erase(caller); }),
      authority_(connection) {
  registerAdaptor();
}

AutoObject::~AutoObject() { unregisterAdaptor(); }

void AutoObject::Inhibit(const std::string& reason) {
  constexpr size_t kLongestReason = 200;
  const std::string caller = bus::Caller(getObject());
  callers_.Add(caller);
  inhibitors_[caller] = CleanText(reason.substr(0, kLongestReason));
  handlers_.inhibit();
}

void AutoObject::Uninhibit() {
  const std::string caller = bus::Caller(getObject());
  callers_.Remove(caller);
  inhibitors_.erase(caller);
}

void AutoObject::Wake(sdbus::Result<>&& result) {
  handlers_.wake();
  waking_.Add(std::make_shared<sdbus::Result<>>(std::move(result)));
}

void AutoObject::Sleep(sdbus::Result<>&& result) {
  ServeIfAllowed(authority_, getObject(), kSetPower, std::move(result),
                 [this](const Reply<>& reply) {
                   handlers_.sleep();
                   sleeping_.Add(reply);
                 });
}

void AutoObject::SetAmbient(sdbus::Result<>&& result, bool on) {
  ServeIfAllowed(authority_, getObject(), kSetBrightness, std::move(result),
                 [this, on](const Reply<>& reply) {
                   handlers_.set_ambient(on);
                   reply->returnResults();
                 });
}

void AutoObject::Answer(const std::string& why_no_sleep) {
  waking_.AnswerAll();
  sleeping_.AnswerAll(why_no_sleep);
}

// Dimming and waking stay out of the log, which would be a record of when people were there.
void AutoObject::Publish(Report report) {
  for (const auto& [caller, reason] : inhibitors_) report.inhibitors.push_back(reason);
  for (std::string& note : report.notes) {
    note = CleanText(note);
    if (std::ranges::count(report_.notes, note) == 0) log::Info("{}", note);
  }
  for (std::string& problem : report.problems) {
    problem = CleanText(problem);
    if (std::ranges::count(report_.problems, problem) == 0) log::Warn("{}", problem);
  }

  std::vector<bus::PropertyName> changed;
  const auto compare = [&](const char* name, auto member) {
    if (report.*member != report_.*member) changed.emplace_back(name);
  };
  compare("State", &Report::state);
  compare("Reason", &Report::reason);
  compare("Inhibitors", &Report::inhibitors);
  compare("Ambient", &Report::ambient);
  compare("Sensor", &Report::sensor);
  compare("AmbientPercent", &Report::ambient_percent);
  compare("Notes", &Report::notes);
  compare("Problems", &Report::problems);
  report_ = std::move(report);
  if (!changed.empty()) emitPropertiesChangedSignal(kAutoName, changed);
}

}  // namespace panelguard::automation
