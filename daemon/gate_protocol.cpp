#include "daemon/gate_protocol.h"

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstddef>
#include <type_traits>

namespace panelguard::gate {
namespace {

// In the middle of an upgrade, the old daemon can meet the new gate.
constexpr uint32_t kProtocolVersion = 1;

struct Packet {
  uint32_t version = kProtocolVersion;
  Header header;
  std::array<char, PATH_MAX> text;
};
static_assert(std::is_trivially_copyable_v<Packet>);

constexpr size_t kTextOffset = offsetof(Packet, text);

}  // namespace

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
