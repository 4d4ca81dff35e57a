#include "daemon/backlight/gate_alarm.h"

#include <set>

#include "daemon/gate_protocol.h"

namespace panelguard {

class GateAlarm::Signal : public SignalWatch {
 public:
  explicit Signal(EventLoop& loop)
      : SignalWatch(loop, gate::kRequestSignal, [this] { Rest(); }),
        rest_(loop, [this] { Tell(); }) {}

  std::set<GateAlarm*> alarms;

 private:
  // A burst of requests costs one look, and that comes after the writer has had its answer.
  void Rest() {
    Disable();
    rest_.Set(Now() + Millis(100));
  }

  void Tell() {
    sd_event_source_set_enabled(source_, SD_EVENT_ON);
    for (const GateAlarm* alarm : alarms) alarm->on_request_();
  }

  Timer rest_;
};

GateAlarm::GateAlarm(EventLoop& loop, std::function<void()> on_request)
    : on_request_(std::move(on_request)) {
  static std::weak_ptr<Signal> shared;
  signal_ = shared.lock();
  if (!signal_) shared = signal_ = std::make_shared<Signal>(loop);
  signal_->alarms.insert(this);
}

GateAlarm::~GateAlarm() { signal_->alarms.erase(this); }

}  // namespace panelguard
