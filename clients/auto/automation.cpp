#include "clients/auto/automation.h"

#include <fmt/core.h>

#include "lib/base/error.h"

namespace panelguard::automation {
namespace {

// A slider sends many choices, and only the last is worth a write to flash.
constexpr Millis kSaveCurveAfter{2000};

// A false one can only restart the idle time, as anyone may.
constexpr const char* kSleepRule =
    "type='signal',sender='org.freedesktop.login1',interface='org.freedesktop.login1.Manager',"
    "member='PrepareForSleep'";

bool IsClosed(const std::optional<Period>& period) { return period && !period->percent; }

}  // namespace

Automation::Automation(EventLoop& loop, Worker& writer, sdbus::IConnection& connection,
                       const Path& config_dir, const Path& state_dir)
    : loop_(loop),
      connection_(connection),
      config_path_(config_dir / kConfigName),
      situation_{.idle_since = Now()},
      curve_file_(writer, state_dir / "curve.json"),
      ambient_(curve_file_.Load()),
      clock_(loop, [this] { OnClock(); }),
      panels_(connection, {.chosen = [this](double percent) { OnChosen(percent); },
                           .lit = [this] { Wake(Now()); },
                           .reloaded = [this] { Reload(); }}),
      object_(loop, connection, [this] { Wake(Now()); }),
      sleeps_(bus::AddMatch(connection, kSleepRule,
                            [this](auto&& message) {
                              Guarded([&] {
                                bool starting = false;
                                message >> starting;
                                if (!starting) OnResume();
                              });
                            })),
      save_(loop, [this] { SaveCurve(); }),
      due_(loop, [] {}),
      update_(loop, [this] { Update(); }) {
  Reload();
  Update();
}

void Automation::Reload() {
  config_problem_.clear();
  try {
    std::error_code ignored;
    // A dangling link, or a folder that we may not enter, is a problem and not an absent file.
    const bool absent = std::filesystem::symlink_status(config_path_, ignored).type() ==
                        std::filesystem::file_type::not_found;
    Configure(absent ? AutoConfig() : ParseAutoConfig(ReadFile(config_path_)));
  } catch (const InputError& error) {
    config_problem_ = error.In(config_path_);
    if (!config_.empty()) config_problem_ += "; its last good version stands";
  } catch (const IoError& error) {
    config_problem_ = error.what();
  }
}

void Automation::Configure(AutoConfig config) {
  if (!config.WatchesInput()) {
    inputs_.reset();
  } else if (!inputs_) {
    inputs_.emplace(loop_);
    situation_.idle_since = Now();  // Nobody was watching until now.
  }
  if (config.sensor != config_.sensor) {
    sensor_.reset();
    TakeReading({});
    if (config.sensor) {
      sensor_.emplace(loop_, connection_, *config.sensor,
                      [this](const Reading& reading) { TakeReading(reading); });
    } else {
      ambient_ = Ambient(ambient_.curve());
    }
  }
  config_ = std::move(config);
  OnClock();
}

void Automation::OnClock() {
  if (clock_.TakeSleep()) OnResume();
  const ScheduleState state = ScheduleAt(config_.schedule, WallClock::Time(), LocalZone);
  clock_.Set(state.next_edge);
  clock_unset_ = state.clock_unset;
  // At opening time the screen lights, though nobody has touched it all night.
  if (IsClosed(situation_.period) && !IsClosed(state.period)) situation_.idle_since = Now();
  situation_.period = state.period;
}

void Automation::OnResume() {
  situation_.idle_since = Now();
  ambient_.Distrust(Now());
}

// A level that is set in the dark, or against a schedule, says nothing about the light.
void Automation::OnChosen(double percent) {
  if (decision_.stage == Stage::kOff) return;
  situation_.idle_since = Now();
  if ((situation_.period && situation_.period->percent) || !ambient_.Learn(percent)) return;
  curve_unsaved_ = true;
  save_.Set(Now() + kSaveCurveAfter);
}

void Automation::SaveCurve() {
  if (std::exchange(curve_unsaved_, false)) curve_file_.Save(ambient_.curve());
}

void Automation::TakeReading(const Reading& reading) {
  reading_ = reading;
  ambient_.Read(reading.lux, Now());
}

void Automation::Wake(TimePoint at) {
  situation_.idle_since = std::max(situation_.idle_since, at);
  situation_.woken_at = std::max(situation_.woken_at.value_or(at), at);
}

void Automation::Update() {
  if (const auto used_at = inputs_ ? inputs_->LastUse() : std::nullopt) Wake(*used_at);
  const TimePoint now = Now();
  if (std::exchange(situation_.inhibited, object_.inhibited())) situation_.idle_since = now;
  ambient_.Run(now);
  situation_.ambient_percent = ambient_.percent();
  decision_ = Decide(config_.idle, situation_, now);
  Deadline due =
      Earliest(Earliest(decision_.due, ambient_.due()), panels_.Follow(decision_.request));

  // Input is never withheld from a screen that we have failed to darken.
  if (decision_.swallows_input && panels_.Any(&Requester::darkens)) {
    screen_ = {.swallowing = true};
  } else if (!screen_.shown_since) {
    screen_ = {.shown_since = panels_.Any(&Requester::waiting) ? Deadline() : now};
  }
  if (inputs_) due = Earliest(due, inputs_->Follow(screen_, decision_.stage != Stage::kAwake));
  due_.Set(due);
  object_.Publish(MakeReport());
}

// What is true of the screen, which is not always what was decided.
void Automation::Describe(Report& report) const {
  report.state = "inactive";
  if (config_.empty()) {
    report.reason = config_problem_.empty() ? "nothing is set in " + config_path_.string()
                                            : config_path_.string() + " was rejected";
  } else if (!panels_.daemon_running()) {
    report.reason = "panelguardd is not running";
  } else if (panels_.all().empty()) {
    report.reason = "no panel has a backlight";
  } else if (decision_.stage != Stage::kAwake && !panels_.Any(&Requester::darkens)) {
    report.state = ToString(Stage::kAwake);
    report.reason = decision_.reason + ", but that was refused or overruled";
  } else {
    const bool stands_in = panels_.Any(&Requester::dims_for_off);
    report.state = ToString(stands_in ? Stage::kDimmed : decision_.stage);
    report.reason = decision_.reason;
  }
}

Report Automation::MakeReport() const {
  Report report{.sensor = reading_.sensor,
                .lux = ambient_.lux().value_or(-1),
                .ambient_percent = ambient_.percent().value_or(-1)};
  Describe(report);
  if (inputs_) {
    report.notes = inputs_->Notes();
    report.problems = inputs_->Problems();
  }
  const auto add = [](std::vector<std::string>& list, const std::string& text,
                      const std::string& about = "") {
    if (!text.empty()) list.push_back(about + text);
  };
  add(report.problems, config_problem_);
  add(report.problems, curve_file_.problem());
  add(report.notes, reading_.note);
  if (clock_unset_) add(report.notes, "the clock has not been set, so the schedule waits");
  for (const auto& [path, remote] : panels_.all()) {
    add(report.notes, remote.requester.note(), remote.connector + ": ");
    add(report.problems, remote.requester.problem(), remote.connector + ": ");
  }
  return report;
}

}  // namespace panelguard::automation
