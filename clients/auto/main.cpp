#include <getopt.h>
#include <systemd/sd-daemon.h>

#include <csignal>

#include "build_config.h"
#include "clients/auto/automation.h"
#include "dbus/auto_names.h"
#include "dbus/pump.h"
#include "system/log.h"

namespace panelguard::automation {
namespace {

// Stuck, we would keep the screen dark and the input grabbed. Dead, we do neither.
constexpr std::chrono::seconds kLongestHang{10};

constexpr const char* kUsage = R"(Dims, sleeps and wakes display panels through panelguardd.
Usage: panelguard-auto [OPTIONS]

Options:
  -h, --help        Print this and exit
  --version         Print the version and exit
  --config-dir DIR  Where auto.toml is [{}]
  --state-dir DIR   What has been learned about the light [{}]
)";

int Serve(const Path& config_dir, const Path& state_dir) {
  EventLoop loop;
  Worker writer(loop);  // The last to go, so that the screen does not wait for the last save.
  std::unique_ptr<sdbus::IConnection> connection;
  std::optional<Automation> automation;
  // Signals are blocked first, so that an early one waits for the loop and no thread takes it.
  const SignalWatch terminate(loop, SIGTERM, [&] { loop.Exit(); });
  const SignalWatch interrupt(loop, SIGINT, [&] { loop.Exit(); });
  const SignalWatch hang_up(loop, SIGHUP, [&] {
    if (automation) automation->Reload();
  });

  connection = sdbus::createSystemBusConnection();
  Automation& service = automation.emplace(loop, writer, *connection, config_dir, state_dir);
  connection->requestName(bus::ServiceName{kAutoName});
  int status = 0;
  // Our requests have ended with the connection, and the grabs end with the process.
  const BusPump pump(loop, *connection, [&] {
    log::Error("lost the system bus");
    status = 1;
    loop.Exit();
  });
  sd_notify(0, "READY=1");
  loop.RunWithin(kLongestHang);
  service.SaveCurve();
  return status;
}

int Main(int argc, char** argv) {
  const option options[] = {{"config-dir", required_argument, nullptr, 'c'},
                            {"state-dir", required_argument, nullptr, 's'},
                            {"help", no_argument, nullptr, 'h'},
                            {"version", no_argument, nullptr, 'v'},
                            {}};
  Path config_dir = CONFIG_DIR;
  Path state_dir = "/var/lib/panelguard-auto";
  int found = 0;
  while ((found = getopt_long(argc, argv, "h", options, nullptr)) == 'c' || found == 's')
    (found == 'c' ? config_dir : state_dir) = optarg;
  if (found == -1 && optind == argc) return Serve(config_dir, state_dir);
  if (found == 'v') fmt::print("panelguard-auto {}\n", VERSION);
  if (found == 'h') fmt::print(kUsage, config_dir.string(), state_dir.string());
  if (found == 'v' || found == 'h') return 0;
  if (found == -1) log::Error("unexpected argument '{}'", argv[optind]);
  fmt::print(stderr, "Run with --help for more information.\n");
  return 2;
}

}  // namespace
}  // namespace panelguard::automation

int main(int argc, char** argv) {
  int status = 1;
  panelguard::Guarded([&] { status = panelguard::automation::Main(argc, argv); });
  return status;
}
