#pragma once

#include <csignal>
#include <optional>
#include <string>
#include <string_view>

#include "lib/gate/gate_scale.h"
#include "system/files.h"

// Between panelguardd and panelguard-gate: a SOCK_SEQPACKET connection for each backlight. Hanging
// up takes the gate down. The two programs ship together, so this is no public interface.
namespace panelguard::gate {

inline constexpr const char* kRuntimeDir = "/run/panelguard";
inline constexpr const char* kSocketName = "gate.socket";

// The kernel sends the daemon this for each request to the gate's files, so that it can watch the
// gate with no heartbeat. Being SIGCONT, it also revives a daemon that was stopped with the gate.
inline constexpr int kRequestSignal = SIGCONT;

enum class Kind : uint32_t {
  // To the gate. All but kShow begin a connection.
  kOpen,  // `view`, and the backlight's directory as text.
  kShow,  // `view`, `announce`, and the `serial` of the last write that it allows for.
  kPing,
  kSleep,  // The gate hangs up on these two once it is ready.
  kWake,

  // To the daemon.
  kReady,
  kWrite,  // `write` and `serial`. The next one waits until this one is in a kShow.
  kPong,
  kFailed,  // The reason as text.
};

struct Header {
  Kind kind{};
  uint32_t serial = 0;
  bool announce = false;  // The hardware is not being written, so no uevent is on its way.
  GateView view;
  GateWrite write;
};

struct Message {
  Header header;
  std::string text;
};

// A running gate holds a lock, which tells its process even when it cannot answer. 0 for none.
UniqueFd TakeLock(const Path& runtime_dir);
pid_t RunningGate(const Path& runtime_dir);

// Sets errno on failure.
UniqueFd Connect(const Path& runtime_dir);

// Neither of these waits. Send() returns whether there was room and a peer.
bool Send(int socket, const Header& header, std::string_view text = "");

// Empty if nothing has come. A hang-up, and a peer of another version, come as kFailed.
std::optional<Message> Receive(int socket);

bool HungUp(int socket, int wait_ms = 0);

}  // namespace panelguard::gate
