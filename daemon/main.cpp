#include <fcntl.h>
#include <getopt.h>
#include <sys/file.h>
#include <systemd/sd-daemon.h>

#include <csignal>

#include "build_config.h"
#include "daemon/bus/link.h"
#include "daemon/service.h"
#include "lib/base/error.h"
#include "system/log.h"

namespace panelguard {
namespace {

// Two daemons would each believe that the power sequence is theirs alone.
UniqueFd LockOutOthers(const Path& runtime_dir) {
  std::error_code ignored;
  std::filesystem::create_directories(runtime_dir, ignored);
  UniqueFd lock(open((runtime_dir / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (lock && flock(lock.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw IoError("another panelguardd is running with " + runtime_dir.string());
  }
  return lock;
}

constexpr const char* kUsage = R"(Keeps display panels inside their datasheets' limits.
Usage: panelguardd [OPTIONS]

Options:
  -h, --help         Print this and exit
  --version          Print the version and exit
  --database DIR     The shipped panel files [{}]
  --config-dir DIR   panelguard.toml, panelguard.d and panels.d [{}]
  --state-dir DIR    Saved levels, lamp hours and the owner's limits [{}]
  --runtime-dir DIR  What lasts until the next boot [{}]
)";

// Returns an exit status if there is nothing more to do.
std::optional<int> ParseArguments(int argc, char** argv, Directories& directories) {
  const option options[] = {{"database", required_argument, nullptr, 'd'},
                            {"config-dir", required_argument, nullptr, 'c'},
                            {"state-dir", required_argument, nullptr, 's'},
                            {"runtime-dir", required_argument, nullptr, 'r'},
                            {"help", no_argument, nullptr, 'h'},
                            {"version", no_argument, nullptr, 'v'},
                            {}};
  const std::map<int, Path*> paths = {{'d', &directories.database},
                                      {'c', &directories.config},
                                      {'s', &directories.state},
                                      {'r', &directories.runtime}};
  int found = 0;
  while (paths.contains(found = getopt_long(argc, argv, "h", options, nullptr)))
    *paths.at(found) = optarg;
  if (found == 'v') {
    fmt::print("panelguardd {}\n", VERSION);
  } else if (found == 'h') {
    fmt::print(kUsage, directories.database.string(), directories.config.string(),
               directories.state.string(), directories.runtime.string());
  } else if (found != -1 || optind < argc) {
    if (found == -1) log::Error("unexpected argument '{}'", argv[optind]);
    fmt::print(stderr, "Run with --help for more information.\n");
    return 2;
  }
  return found == -1 ? std::nullopt : std::optional(0);
}

int Main(int argc, char** argv) {
  Directories directories{DefaultDatabaseDir(), CONFIG_DIR, "/var/lib/panelguard",
                          "/run/panelguard"};
  if (const auto status = ParseArguments(argc, argv, directories)) return *status;
  const UniqueFd lock = LockOutOthers(directories.runtime);

  EventLoop loop;
  std::optional<Service> service;
  // Signals are blocked first, so that an early one waits for the loop.
  const auto stop = [&] {
    sd_notify(0, "STOPPING=1");
    if (service) service->Stop();
  };
  const SignalWatch terminate(loop, SIGTERM, stop);
  const SignalWatch interrupt(loop, SIGINT, stop);
  const SignalWatch hang_up(loop, SIGHUP, [&] {
    sd_notify(0, "RELOADING=1");
    if (service) service->Reload([] { sd_notify(0, "READY=1"); });
  });
  const BusLink link(loop, service.emplace(loop, directories));
  sd_notify(0, "READY=1");
  loop.Run();
  return 0;
}

}  // namespace
}  // namespace panelguard

int main(int argc, char** argv) {
  int status = 1;
  panelguard::Guarded([&] { status = panelguard::Main(argc, argv); });
  return status;
}
