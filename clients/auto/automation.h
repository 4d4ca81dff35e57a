#pragma once

#include "clients/auto/auto_object.h"
#include "clients/auto/curve_file.h"
#include "clients/auto/inputs.h"
#include "clients/auto/light_sensor.h"
#include "clients/auto/panels.h"
#include "clients/auto/wall_clock.h"
#include "lib/auto/ambient.h"
#include "lib/auto/decision.h"

namespace panelguard::automation {

// The service. Events only update facts, and Update() then acts on all of them.
class Automation {
 public:
  Automation(EventLoop& loop, Worker& writer, sdbus::IConnection& connection,
             const Path& config_dir, const Path& state_dir);

  // A bad file is named in the problems, and stands as it last loaded well, if it ever did.
  void Reload();

  void SaveCurve();

 private:
  // Ahead of the bus pump's hook, which has to see the calls that were made in this one.
  class FirstAfterEvents : public AfterEvents {
   public:
    FirstAfterEvents(EventLoop& loop, std::function<void()> callback)
        : AfterEvents(loop, std::move(callback)) {
      sd_event_source_set_priority(source_, SD_EVENT_PRIORITY_IMPORTANT);
    }
  };

  void Configure(AutoConfig config);
  void OnClock();
  void OnResume();
  void OnChosen(double percent);
  void TakeReading(const Reading& reading);
  void Wake(TimePoint at);
  void Update();
  void Describe(Report& report) const;
  Report MakeReport() const;

  EventLoop& loop_;
  sdbus::IConnection& connection_;
  Path config_path_;
  AutoConfig config_;
  std::string config_problem_;

  Situation situation_;
  bool clock_unset_ = false;
  Reading reading_;
  CurveFile curve_file_;
  bool curve_unsaved_ = false;
  Ambient ambient_;
  Decision decision_;
  Screen screen_;

  std::optional<Inputs> inputs_;
  std::optional<LightSensor> sensor_;
  WallClock clock_;
  Panels panels_;
  AutoObject object_;
  sdbus::Slot sleeps_;
  Timer save_;
  Timer due_;
  FirstAfterEvents update_;
};

}  // namespace panelguard::automation
