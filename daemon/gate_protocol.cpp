#include "daemon/gate_protocol.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstddef>
#include <type_traits>

#include "lib/base/error.h"

namespace panelguard::gate {
namespace {

// In the middle of an upgrade, the old daemon can meet the new gate.
constexpr uint32_t kProtocolVersion = 2;

constexpr const char* kLockName = "gate.lock";

struct Packet {
  uint32_t version = kProtocolVersion;
  Header header;
  std::array<char, PATH_MAX> text;
};
static_assert(std::is_trivially_copyable_v<Packet>);

constexpr size_t kTextOffset = offsetof(Packet, text);

}  // namespace

UniqueFd TakeLock(const Path& runtime_dir) {
  UniqueFd file(open((runtime_dir / kLockName).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  const struct flock whole {
    .l_type = F_WRLCK
  };
  if (fcntl(file.get(), F_SETLK, &whole) != 0)
    throw IoError("cannot take the gate's lock: " + LastError());
  return file;
}

pid_t RunningGate(const Path& runtime_dir) {
  const UniqueFd file(open((runtime_dir / kLockName).c_str(), O_RDONLY | O_CLOEXEC));
  struct flock holder {
    .l_type = F_RDLCK
  };
  const bool held = fcntl(file.get(), F_GETLK, &holder) == 0 && holder.l_type != F_UNLCK;
  return held ? std::max(holder.l_pid, 0) : 0;
}

UniqueFd Connect(const Path& runtime_dir) {
  const std::string path = runtime_dir / kSocketName;
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.size() >= sizeof address.sun_path) {
    errno = ENAMETOOLONG;
    return {};
  }
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  UniqueFd fd(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (!fd || connect(fd.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0)
    return {};
  return fd;
}

bool Send(int socket, const Header& header, std::string_view text) {
  Packet packet;
  packet.header = header;
  const size_t size = kTextOffset + text.copy(packet.text.data(), packet.text.size());
  return send(socket, &packet, size, MSG_DONTWAIT | MSG_NOSIGNAL) >= 0;
}

std::optional<Message> Receive(int socket) {
  Packet packet;
  ssize_t size = recv(socket, &packet, sizeof packet, MSG_DONTWAIT);
  // A peer that left with our words unread resets us once, ahead of its own last words.
  if (size < 0 && errno == ECONNRESET) size = recv(socket, &packet, sizeof packet, MSG_DONTWAIT);
  if (size < 0 && errno == EAGAIN) return std::nullopt;
  if (size <= 0) return Message{{.kind = Kind::kFailed}};
  if (static_cast<size_t>(size) < kTextOffset || packet.version != kProtocolVersion) {
    return Message{{.kind = Kind::kFailed},
                   "it is of another version than the daemon; restart panelguard.service"};
  }
  return Message{packet.header, {packet.text.data(), static_cast<size_t>(size) - kTextOffset}};
}

bool HungUp(int socket, int wait_ms) {
  pollfd watched{.fd = socket};
  return poll(&watched, 1, wait_ms) > 0;
}

}  // namespace panelguard::gate
