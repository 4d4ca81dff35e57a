#include "daemon/backlight/uevent_watch.h"

#include <linux/filter.h>
#include <linux/netlink.h>
#include <sys/socket.h>

#include <array>
#include <vector>

#include "lib/base/error.h"

namespace panelguard {
namespace {

// A socket filter. libudev has them only for udevd's messages, and without one a battery would
// wake us. The end of `start` at its very offset is telling enough, and a whole path may not fit in
// the 10 kB that a 32-bit kernel allows a socket.
std::vector<sock_filter> AdmitOnly(std::string_view start) {
  constexpr size_t kComparedBytes = 32;
  const auto first = static_cast<uint32_t>(start.size() - std::min(start.size(), kComparedBytes));
  std::vector<sock_filter> program;
  for (uint32_t offset = first; offset < start.size(); ++offset) {
    program.push_back({.code = BPF_LD | BPF_B | BPF_ABS, .k = offset});
    program.push_back(
        {.code = BPF_JMP | BPF_JEQ, .jt = 1, .k = static_cast<uint8_t>(start[offset])});
    program.push_back({.code = BPF_RET, .k = 0});
  }
  // Keep every byte: a copy that our full socket refuses goes on to udevd as we left it.
  program.push_back({.code = BPF_RET, .k = UINT32_MAX});
  return program;
}

UniqueFd ListenForChanges(const std::string& syspath) {
  constexpr uint32_t kKernelGroup = 1;
  const std::string devpath = syspath.substr(std::string_view("/sys").size());
  auto program = AdmitOnly("change@" + devpath + '\0');
  const sock_fprog filter{static_cast<uint16_t>(program.size()), program.data()};
  const sockaddr_nl address{.nl_family = AF_NETLINK, .nl_groups = kKernelGroup};
  UniqueFd fd(
      socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT));
  if (!fd || setsockopt(fd.get(), SOL_SOCKET, SO_ATTACH_FILTER, &filter, sizeof filter) != 0 ||
      bind(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    const std::string cause = LastError();
    throw IoError("cannot listen to the kernel's events for " + syspath + ": " + cause);
  }
  return fd;
}

}  // namespace

UeventWatch::UeventWatch(EventLoop& loop, const std::string& syspath,
                         std::function<void()> on_change)
    : socket_(ListenForChanges(syspath)),
      watch_(loop, socket_.get(), [this, on_change = std::move(on_change)] {
        // Their number and their words do not matter. An overflow is an error that this clears.
        std::array<mmsghdr, 16> messages{};
        (void)recvmmsg(socket_.get(), messages.data(), messages.size(), 0, nullptr);
        on_change();
      }) {
  watch_.PutFirst();
}

}  // namespace panelguard
