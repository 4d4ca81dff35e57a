#include <fcntl.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/sinks/systemd_sink.h>
#include <spdlog/spdlog.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "build_config.h"
#include "daemon/bus/link.h"
#include "daemon/service.h"
#include "lib/base/error.h"

namespace panelguard {
namespace {

// systemd.exec(5): the variable is inherited, so it counts only if it names our stderr.
bool StderrIsJournal() {
  const char* stream = secure_getenv("JOURNAL_STREAM");
  struct stat info {};
  return stream != nullptr && fstat(STDERR_FILENO, &info) == 0 &&
         fmt::format("{}:{}", info.st_dev, info.st_ino) == stream;
}

void StartLogging() {
  spdlog::sink_ptr sink = std::make_shared<spdlog::sinks::stderr_sink_st>();
  if (StderrIsJournal()) sink = std::make_shared<spdlog::sinks::systemd_sink_st>();
  spdlog::set_default_logger(std::make_shared<spdlog::logger>("panelguardd", sink));
  spdlog::set_pattern("%n: %l: %v");
}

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

// Returns an exit status if there is nothing more to do.
std::optional<int> ParseArguments(int argc, char** argv, Directories& directories) {
  CLI::App app("Keeps built-in display panels inside their datasheets' limits.", "panelguardd");
  app.set_version_flag("--version", "panelguardd " VERSION);
  const auto add = [&](const char* flag, Path& path, const char* help) {
    app.add_option_function<std::string>(
           flag, [&](const std::string& text) { path = text; }, help)
        ->type_name("DIR")
        ->default_str(path.string());
  };
  add("--database", directories.database, "The shipped panel files");
  add("--config-dir", directories.config, "panelguard.toml, panelguard.d and panels.d");
  add("--state-dir", directories.state, "Saved levels, lamp hours and the owner's limits");
  add("--runtime-dir", directories.runtime, "What lasts until the next boot");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  return std::nullopt;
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
    if (service) Guarded([&] { service->Reload(); });
    sd_notify(0, "READY=1");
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
  panelguard::Guarded([&] {
    panelguard::StartLogging();
    status = panelguard::Main(argc, argv);
  });
  return status;
}
