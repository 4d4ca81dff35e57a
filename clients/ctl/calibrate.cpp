#include <utility>

#include "clients/ctl/commands.h"
#include "clients/ctl/keyboard.h"
#include "clients/ctl/level_trial.h"
#include "clients/ctl/panel_text.h"
#include "lib/base/error.h"
#include "system/loop/event_loop.h"

namespace panelguard::ctl {
namespace {

constexpr std::chrono::seconds kLongestWithoutKey{15};

// A closed terminal is no reason to throw: the next read of a key ends the calibration.
void Tell(const std::string& text) {
  (void)std::fputs(text.c_str(), stdout);
  (void)std::fflush(stdout);
}

// A line of the terminal that is written over until this ends.
class ChangingLine {
 public:
  ~ChangingLine() { (void)std::fputc('\n', stdout); }

  void Show(const std::string& text) {
    if (std::exchange(shown_, text) != text) Tell("\r" + text + "\x1b[K");
  }

 private:
  std::string shown_;
};

void Introduce(const Json& panel) {
  Tell(fmt::format(
      "This finds the floor of {}: the dimmest level that it is allowed to show.\n"
      "Dim the screen until it flickers or is too dark, then go up until it is good.\n\n"
      "  Down, Up      dimmer, brighter\n"
      "  Left, Right   the same, in fine steps\n"
      "  Enter         choose this level\n\n"
      "A level may be completely black. To get the light back with nothing stored,\n"
      "press Ctrl-C, close the terminal, or press no key for {} seconds.\n\n",
      Text(panel, "connector"), kLongestWithoutKey.count()));
  for (const Json& note : panel.at("notes")) PrintRow("Note", note.get<std::string>());
  const uint32_t maker = panel.value("maker_lowest_level", 0U);
  Tell(fmt::format(
      "Press Enter to start at {}, or q to leave.\n",
      maker > 0 ? fmt::format("the maker's lowest step, level {}", maker) : "the present level"));
}

bool AgreesToStart(const Json& panel) {
  Keyboard keyboard;
  Introduce(panel);
  for (;;) {
    const CalibrationKey key = keyboard.Read();
    if (key == CalibrationKey::kEnter || key == CalibrationKey::kCancel)
      return key == CalibrationKey::kEnter;
  }
}

std::string LevelLine(LevelTrial& trial, const Json& panel, bool confirming) {
  std::string line =
      fmt::format("Level {} of {}", trial.level(), panel.value("full_brightness", 0U));
  if (const double duty = trial.DutyPercent(); duty > 0)
    line += fmt::format(", duty {:.1f}%", duty);
  if (confirming) return line + ". Store it as the floor? [y/N] ";
  return line + (trial.level() == trial.range().min ? " (the lowest allowed)" : "");
}

// False if the owner gave up, or could not see to go on.
bool ChooseLevel(LevelTrial& trial, const Json& panel) {
  constexpr Millis kBetweenLooks{250};
  Keyboard keyboard;
  if (const uint32_t maker = panel.value("maker_lowest_level", 0U); maker > 0) trial.Show(maker);
  // It takes two different keys to store a level, so that a blind Enter cannot store a black one.
  bool confirming = false;
  ChangingLine line;
  for (TimePoint last_key = Now(); Now() - last_key < kLongestWithoutKey;) {
    line.Show(LevelLine(trial, panel, confirming));
    const auto key = keyboard.Read(kBetweenLooks);
    if (!key) continue;
    if (*key == CalibrationKey::kCancel) return false;
    if (*key == CalibrationKey::kYes && confirming) return true;
    last_key = Now();
    confirming = *key == CalibrationKey::kEnter && !confirming;
    const uint32_t next = LevelAfterKey(*key, trial.level(), trial.range());
    if (next != trial.level()) trial.Show(next);
  }
  line.Show(fmt::format("No key was pressed for {} seconds.", kLongestWithoutKey.count()));
  return false;
}

bool StoreChosenFloor(Client& client, const std::string& path) {
  const Json panel = client.Properties(path);
  if (!AgreesToStart(panel)) return false;
  LevelTrial trial(client, path);
  if (!ChooseLevel(trial, panel)) return false;
  trial.StoreAsFloor();
  return true;
}

bool WantsTheGate() {
  Keyboard keyboard;
  Tell(
      "\nOther programs, such as your desktop, can still dip under the floor for a\n"
      "moment before panelguard corrects them. The gate prevents that, and makes the\n"
      "desktop's slider end at the floor. 'sudo panelguardctl gate off' undoes it.\n"
      "Switch the gate on? [y/N] ");
  const bool yes = keyboard.Read() == CalibrationKey::kYes;
  Tell(yes ? "yes\n" : "no\n");
  return yes;
}

void OfferTheGate(Client& client, const std::string& path) {
  const Json before = client.Properties(path);
  if (Text(before, "drive") != "kernel" || Text(before, "gate") == "on" || !WantsTheGate()) return;
  client.Call(path, "SetGate", true);
  const Json panel = client.Properties(path);
  if (Text(panel, "gate") == "on") return Tell("The gate is on.\n");
  Tell("The gate could not start, so panelguard will correct other programs instead.\n");
  for (const Json& note : panel.at("notes")) PrintRow("Note", note.get<std::string>());
}

void RestoreFloorDuty(Client& client, const std::string& path) {
  const Json panel = client.Properties(path);
  const double duty = panel.value("floor_duty", 0.0);
  if (duty == 0) {
    throw InputError(
        "no duty is stored with the floor, so there is none to restore; 'panelguardctl calibrate' "
        "finds a floor");
  }
  LevelTrial trial(client, path);
  const auto level = FindLevelWithDuty(duty, trial.range(), [&](uint32_t tried) {
    trial.Show(tried);
    return trial.SettledDutyPercent();
  });
  if (!level) {
    throw IoError(fmt::format(
        "no level was measured at {:.1f}% duty, so the floor is unchanged; 'panelguardctl audit' "
        "may say why, and 'panelguardctl calibrate' finds a new floor",
        duty));
  }
  trial.StoreAsFloor();
}

// The one panel to calibrate, which must be lit.
std::string PanelToCalibrate(Client& client, const Options& options) {
  const std::vector<std::string> paths = client.Targets(options.panel);
  if (paths.size() > 1) {
    throw InputError(fmt::format("there are {} panels; name one, as in '--panel {}'", paths.size(),
                                 ConnectorAt(paths[0])));
  }
  if (const std::string why = client.Darkness(paths[0]); !why.empty()) throw IoError(why);
  return paths[0];
}

class Calibrate final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add("--restore", restore_,
                  "Ask nothing, and move the floor back to the duty that it had when it was set");
  }

  void Check() override {
    if (restore_ || (isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0)) return;
    throw InputError(
        "calibrate needs a terminal; from a script, use 'panelguardctl limit --min LEVEL'");
  }

  int Run(const Options& options) override {
    Client client;
    const std::string path = PanelToCalibrate(client, options);
    if (restore_) {
      RestoreFloorDuty(client, path);
    } else if (!StoreChosenFloor(client, path)) {
      Tell("Nothing was stored, and the light is as it was.\n");
      return kFailed;
    }
    const Json panel = client.Properties(path);
    options.json ? PrintJson(panel) : Tell("Stored for " + DescribeRange(panel) + "\n");
    if (!restore_) OfferTheGate(client, path);
    return kFine;
  }

 private:
  bool restore_ = false;
};

}  // namespace

CommandPtr CalibrateCommand() { return std::make_unique<Calibrate>(); }

}  // namespace panelguard::ctl
