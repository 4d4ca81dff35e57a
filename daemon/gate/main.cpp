#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>

#include "build_config.h"
#include "daemon/gate/gate.h"
#include "lib/base/error.h"
#include "system/log.h"

namespace panelguard::gate {
namespace {

// Serves the daemon's connections, and ends the loop when there are none.
class Server {
 public:
  Server(EventLoop& loop, int listener)
      : loop_(loop),
        listener_(listener),
        terminate_(loop, SIGTERM, [this] { Stop(); }),
        interrupt_(loop, SIGINT, [this] { Stop(); }),
        hang_up_(loop, SIGHUP, [this] { Stop(); }),
        mount_table_(open("/proc/self/mountinfo", O_RDONLY | O_CLOEXEC)),
        mount_changes_(
            loop, mount_table_.get(), [this] { std::ranges::for_each(gates_, &Gate::CheckMounts); },
            EPOLLPRI),
        connections_(loop, listener, [this] { Accept(); }),
        reap_(loop, [this] { Reap(); }) {
    Accept();
    reap_.Set(Now());
  }

 private:
  void Accept() {
    UniqueFd connection(accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC));
    if (!connection) return;
    gates_.emplace_back(loop_, bell_, std::move(connection),
                        std::bind_front(&Server::Prepare, this), [this] { reap_.Set(Now()); });
  }

  void Prepare(const std::string& directory) {
    // A device that has come back can be asked for before the last one's hang-up is heard.
    for (Gate& gate : gates_) {
      if (gate.Covers(directory)) gate.CloseNow("another gate took its place");
    }
    if (!spare_mounted_) MountSpareSysfs();
    spare_mounted_ = true;
  }

  void Stop() {
    // The unit's limit is short, for a gate that is frozen. A power-on that is held takes longer.
    sd_notify(0, "EXTEND_TIMEOUT_USEC=45000000");
    connections_.Disable();
    for (Gate& gate : gates_) gate.CloseNow("panelguard-gate was stopped");
  }

  void Reap() {
    std::erase_if(gates_, [](const Gate& gate) { return gate.done(); });
    if (gates_.empty()) loop_.Exit();
  }

  EventLoop& loop_;
  int listener_;
  SignalWatch terminate_;
  SignalWatch interrupt_;
  SignalWatch hang_up_;
  Bell bell_;
  std::list<Gate> gates_;
  bool spare_mounted_ = false;
  UniqueFd mount_table_;
  FdWatch mount_changes_;
  FdWatch connections_;
  Timer reap_;
};

constexpr const char* kGateUsage = R"(Stands in front of a backlight's files, for panelguardd.
Usage: panelguard-gate [OPTION]

Options:
  -h, --help  Print this and exit
  --version   Print the version and exit
  --clean     Remove the mounts of a gate that was killed, and exit
)";

int Serve() {
  constexpr int kListener = SD_LISTEN_FDS_START;
  if (sd_listen_fds(0) != 1 || sd_is_socket(kListener, AF_UNIX, SOCK_SEQPACKET, 1) <= 0 ||
      fcntl(kListener, F_SETFL, O_NONBLOCK) != 0) {
    log::Error("panelguard-gate.socket starts this program; use 'panelguardctl gate on'");
    return 2;
  }
  // libfuse's buffers and the bell's stack are large and barely used. A huge page there is 2 MB.
  (void)prctl(PR_SET_THP_DISABLE, 1UL, 0UL, 0UL, 0UL);
  RemoveMounts();
  EventLoop loop;
  const Server server(loop, kListener);
  loop.Run();
  RemoveMounts();
  return 0;
}

int Main(const std::vector<std::string_view>& arguments) {
  if (arguments.empty()) return Serve();
  const std::string_view option = arguments.size() == 1 ? arguments[0] : "";
  if (option == "--clean") {
    RemoveMounts();
  } else if (option == "--version") {
    fmt::print("panelguard-gate {}\n", VERSION);
  } else if (option == "--help" || option == "-h") {
    fmt::print(kGateUsage);
  } else {
    log::Error("unexpected argument '{}'; run with --help for more information", arguments.back());
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace panelguard::gate

int main(int argc, char** argv) {
  int status = 1;
  panelguard::Guarded([&] { status = panelguard::gate::Main({argv + 1, argv + argc}); });
  return status;
}
