#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sysexits.h>
#include <systemd/sd-daemon.h>

#include "daemon/gate/server.h"
#include "lib/base/error.h"
#include "system/log.h"
#include "system/options.h"

namespace panelguard::gate {
namespace {

int Serve() {
  constexpr int kListener = SD_LISTEN_FDS_START;
  if (sd_listen_fds(0) < 1 || sd_is_socket(kListener, AF_UNIX, SOCK_SEQPACKET, 1) <= 0 ||
      fcntl(kListener, F_SETFL, O_NONBLOCK) != 0) {
    log::Error("panelguard-gate.socket starts this program; use 'panelguardctl gate on'");
    return 2;
  }
  // libfuse's buffers and the threads' stacks are large and barely used. A huge page there is 2 MB.
  (void)prctl(PR_SET_THP_DISABLE, 1UL, 0UL, 0UL, 0UL);
  RemoveMounts();
  EventLoop loop;
  const Server server(loop, kListener);
  const UniqueFd lock = TakeLock(kRuntimeDir);
  loop.Run();
  // The unit starts the next gate on this status, and hands it the files.
  return server.files_in_use() ? EX_TEMPFAIL : 0;
}

int Tell(Kind kind) {
  constexpr int kAnswerLimitMs = 15'000;
  if (RunningGate(kRuntimeDir) == 0) return 0;
  const UniqueFd socket = Connect(kRuntimeDir);
  if (!Send(socket.get(), {.kind = kind}) || !HungUp(socket.get(), kAnswerLimitMs))
    throw IoError("the gate did not answer");
  return 0;
}

int Main(int argc, char** argv) {
  bool clean = false;
  bool sleep = false;
  bool wake = false;
  if (const auto status = ParseOptions(
          "panelguard-gate", "Stands in front of a backlight's files, for panelguardd.",
          {{"--clean", &clean, "Remove the mounts of a gate that was killed"},
           {"--sleep", &sleep, "Make the running gate ready for a suspend"},
           {"--wake", &wake, "Tell it that the suspend is over"}},
          argc, argv)) {
    return *status;
  }
  if (sleep || wake) return Tell(sleep ? Kind::kSleep : Kind::kWake);
  if (!clean) return Serve();
  RemoveMounts();
  return 0;
}

}  // namespace
}  // namespace panelguard::gate

int main(int argc, char** argv) {
  int status = 1;
  panelguard::Guarded([&] { status = panelguard::gate::Main(argc, argv); });
  return status;
}
