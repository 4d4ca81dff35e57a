#include "clients/ctl/client.h"
#include "clients/ctl/command_line.h"
#include "clients/ctl/commands.h"
#include "lib/base/error.h"

namespace panelguard::ctl {
namespace {

std::vector<NamedCommand> AllCommands() {
  std::vector<NamedCommand> all;
  const auto add = [&](const char* name, CommandPtr command, const char* summary) {
    all.push_back({name, summary, std::move(command)});
  };
  add("status", StatusCommand(), "Show each panel, its limits and what is enforced (the default)");
  add("get", GetCommand(), "Print the raw level");
  add("set", SetCommand(), "Set the brightness");
  add("up", StepCommand(+1), "Brighten by steps of 5%");
  add("down", StepCommand(-1), "Dim by steps of 5%, never to darkness");
  add("on", PowerCommand(true), "Switch the panel on");
  add("off", PowerCommand(false), "Switch the panel off");
  add("calibrate", CalibrateCommand(), "Find the floor by eye, and store it");
  add("limit", LimitCommand(), "Show or store your own limits");
  add("backlight", BacklightCommand(), "List the lights, or store your choice of one");
  add("gate", GateCommand(), "Show or store whether the gate stands before other programs");
  add("frequency", FrequencyCommand(), "Set the PWM frequency of a directly driven panel");
  add("watch", WatchCommand(), "Print a line for each change");
  add("audit", AuditCommand(), "Compare the panel with its limits; exit 1 on a failure");
  add("metrics", MetricsCommand(), "Print Prometheus metrics");
  add("reload", ReloadCommand(), "Read the config and the database again");
  add("inhibit", InhibitCommand(), "Keep the screen awake while a program runs");
  add("wake", WakeCommand(), "Wake the screen, as a touch does");
  add("sleep", SleepCommand(), "Switch the screen off until a touch wakes it");
  add("ambient", AmbientCommand(), "Show, resume or pause following the light sensor");
  add("identify", IdentifyCommand(), "Say which panel an EDID is");
  add("spec", SpecCommand(), "Print a database entry with its sources");
  add("firmware", FirmwareCommand(), "Show what the firmware's video tables ask for");
  add("validate", ValidateCommand(), "Check config and panel files");
  add("report", ReportCommand(), "Print what a bug report needs, without serial numbers");
  return all;
}

int Main(int argc, char** argv) {
  try {
    const int status = RunCommandLine(AllCommands(), argc, argv);
    if (std::fflush(stdout) != 0) throw IoError("cannot write the output: " + LastError());
    return status;
  } catch (const sdbus::Error& error) {
    Complain(Explain(error));
  } catch (const std::exception& error) {
    Complain(error.what());
  }
  return kFailed;
}

}  // namespace
}  // namespace panelguard::ctl

int main(int argc, char** argv) { return panelguard::ctl::Main(argc, argv); }
