#include "clients/auto/automation.h"

#include <fmt/core.h>

#include "lib/base/error.h"
#include "system/devices/inventory.h"

namespace panelguard::automation {

Automation::Automation(EventLoop& loop, Worker& writer, sdbus::IConnection& connection,
                       const Path& config_dir, const Path& state_dir)
    : loop_(loop),
      config_path_(config_dir / kConfigName),
      state_file_(writer, state_dir / "state.json"),
      state_(state_file_.Load("any pause of ambient light has ended")),
      state_on_disk_(state_),
      situation_{.idle_since = Now()},
      clock_(loop, [this] { OnClock(); }),
      logind_(connection, [this] { OnResume(); }),
      light_(loop, writer, connection, logind_, state_dir),
      panels_(connection, state_.day_percents,
              {.level_set = std::bind_front(&Automation::OnLevelSet, this),
               .lit = [this] { situation_.Wake(Now()); },
               .reloaded = [this] { Reload(); }}),
      object_(loop, connection,
              {.inhibit = [this] { situation_.asleep = false; },
               .wake = [this] { situation_.Wake(Now()); },
               .sleep = [this] { Sleep(); },
               .set_ambient = [this](bool on) { SetAmbient(on); }}),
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
  if (config.WatchesInput() && !inputs_) {
    inputs_.emplace(loop_);
    situation_.idle_since = Now();  // Nobody was watching until now.
  }
  light_.UseSensor(config.sensor);
  if (!config.sensor) {
    panels_.ForEachLevel(&PanelLevel::LeaveCurve);
  } else if (light_.UseCurve(config.curve)) {
    panels_.ForEachLevel(&PanelLevel::ReturnToCurve);
  }
  config_ = std::move(config);
  OnClock();
}

void Automation::OnClock() {
  if (clock_.TakeSleep()) OnResume();
  const ScheduleState state = ScheduleAt(config_.schedule, WallClock::Time(), LocalZone);
  clock_.Set(state.next_edge);
  clock_unset_ = state.clock_unset;
  situation_.Enter(state.period, Now());
}

void Automation::OnResume() {
  situation_.idle_since = Now();
  situation_.asleep = false;
  light_.Resumed();
}

void Automation::OnLevelSet(PanelLevel& level, const Panels::LevelSet& set) {
  const bool seen = decision_.stage != Stage::kOff;
  // A level that is set in the dark, or against a schedule, says nothing about the light. One that
  // is written may be a desktop's own dim.
  const bool teaches = seen && set.through_daemon && !SetsBrightness(situation_.period);
  light_.Judge(teaches ? std::optional(set.percent) : std::nullopt);
  if (level.Take(set.percent, situation_.period, light_.ambient()) && seen)
    situation_.idle_since = Now();
  if (!set.by_our_keys) keys_.OthersChanged(Now());
}

void Automation::Sleep() {
  if (!inputs_) inputs_.emplace(loop_);
  // The key or the finger that asked for this has yet to come up.
  inputs_->ForgetUse();
  situation_.asleep = true;
}

void Automation::SetAmbient(bool on) {
  if (!config_.sensor) {
    throw UnsupportedError(fmt::format(
        "ambient light is not set up; add [ambient] to {} and run 'panelguardctl reload'",
        config_path_.string()));
  }
  if (!std::exchange(state_.ambient_paused, !on) || !on) return;
  light_.Restart();
  panels_.ForEachLevel(&PanelLevel::ReturnToCurve);
}

void Automation::Update() {
  ReadInputs();
  const TimePoint now = Now();
  if (std::exchange(situation_.inhibited, object_.inhibited())) situation_.idle_since = now;
  if (std::exchange(situation_.idle_inhibited, !logind_.idle_inhibitors().empty()))
    situation_.idle_since = now;
  decision_ = Decide(config_.idle, situation_, now);
  if (const int32_t steps = keys_.TakeSteps(now); steps != 0) StepScreensInUse(steps);

  Deadline due = Earliest(decision_.due, keys_.due());
  due = Earliest(due, light_.Update(state_.ambient_paused));
  due = Earliest(due, panels_.Follow(decision_.request, situation_.period, light_.ambient()));
  due_.Set(Earliest(due, FollowInputs()));
  if (std::exchange(state_on_disk_, state_) != state_) state_file_.Save(state_);
  object_.Publish(MakeReport());
  AnswerCallers();
}

void Automation::ReadInputs() {
  if (!inputs_) return;
  const Inputs::Use use = inputs_->Read();
  if (use.last_at) situation_.Wake(*use.last_at);
  for (const KeyEvent& event : use.brightness_keys) keys_.Take(event, Now());
  // A key that wakes the screen does nothing else.
  if (!config_.brightness_keys || decision_.swallows_input) keys_.Cancel();
}

Deadline Automation::FollowInputs() {
  // Input is never withheld from a screen that we have failed to darken.
  if (decision_.swallows_input && panels_.Any(&Requester::darkens)) {
    screen_ = {.swallowing = true};
  } else if (!screen_.shown_since) {
    screen_ = {.shown_since = panels_.Any(&Requester::waiting) ? Deadline() : Now()};
  }
  if (!inputs_) return std::nullopt;
  const Deadline due =
      inputs_->Follow(screen_, decision_.stage != Stage::kAwake, config_.brightness_keys);
  if (!config_.WatchesInput() && !situation_.asleep && !inputs_->AnyGrabbed()) inputs_.reset();
  return due;
}

void Automation::StepScreensInUse(int32_t steps) {
  if (panels_.all().size() == 1) return panels_.Step(panels_.Connectors(), steps);
  logind_.AskLid([this, steps](bool closed) {
    Guarded([&] { panels_.Step(ScanScreens(closed).InUse(panels_.Connectors()), steps); });
  });
}

void Automation::AnswerCallers() {
  if (panels_.Any(&Requester::waiting)) return;
  if (!object_.awaits_sleep() || !situation_.asleep || panels_.Any(&Requester::darkens))
    return object_.Answer("");
  const std::string why = WhyNoScreen();
  object_.Answer(why.empty() ? "the panel refused; 'panelguardctl status' says why" : why);
  situation_.asleep = false;
  due_.Set(Now());
}

std::string Automation::WhyNoScreen() const {
  if (!panels_.daemon_running()) return "panelguardd is not running";
  return panels_.all().empty() ? "no panel has a backlight" : "";
}

// What is true of the screen, which is not always what was decided.
void Automation::Describe(Report& report) const {
  report.state = "inactive";
  if (config_.empty() && !situation_.asleep) {
    report.reason = config_problem_.empty() ? "nothing is set in " + config_path_.string()
                                            : config_path_.string() + " was rejected";
  } else if (const std::string why = WhyNoScreen(); !why.empty()) {
    report.reason = why;
  } else if (decision_.stage != Stage::kOff && !panels_.Darkness().empty() &&
             !panels_.Any(&Requester::waiting)) {
    report.state = ToString(Stage::kOff);
    report.reason = panels_.Darkness();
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
  Report report{.inhibitors = logind_.idle_inhibitors(),
                .ambient = state_.ambient_paused ? "off" : "on",
                .sensor = light_.sensor(),
                .lux = light_.ambient().lux().value_or(-1),
                .ambient_percent = light_.ambient().percent().value_or(-1)};
  if (!config_.sensor) report.ambient = "unset";
  Describe(report);
  const auto add = [](std::vector<std::string>& list, const std::string& text,
                      const std::string& about = "") {
    if (!text.empty()) list.push_back(about + text);
  };
  if (inputs_) {
    report.notes = inputs_->Notes();
    report.problems = inputs_->Problems();
    if (config_.brightness_keys && !inputs_->AnyBrightnessKeys())
      add(report.notes, "no input device has brightness keys");
  }
  add(report.problems, config_problem_);
  add(report.problems, light_.problem());
  add(report.problems, state_file_.problem());
  add(report.notes, light_.Note());
  if (report.ambient == "off")
    add(report.notes, "ambient light is paused; 'panelguardctl ambient on' resumes it");
  if (clock_unset_) add(report.notes, "the clock has not been set, so the schedule waits");
  for (const auto& [path, remote] : panels_.all()) {
    add(report.notes, remote.requester.note(), remote.connector + ": ");
    add(report.problems, remote.requester.problem(), remote.connector + ": ");
  }
  return report;
}

}  // namespace panelguard::automation
