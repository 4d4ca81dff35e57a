#include "daemon/gate/fuse_connection.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/fuse.h>
#include <sys/ioctl.h>

#include "daemon/gate/mounts.h"
#include "daemon/gate_protocol.h"
#include "lib/base/error.h"
#include "system/descriptor_store.h"

namespace panelguard::gate {
namespace {

int OpenFuseDevice() {
  const int fd = open("/dev/fuse", O_RDWR | O_CLOEXEC | O_NONBLOCK);
  if (fd >= 0) return fd;
  const std::string cause = LastError();
  throw IoError(fmt::format("FUSE is missing (/dev/fuse: {}); try 'modprobe fuse'", cause));
}

std::string Replaced(std::string text, char from, char to) {
  std::ranges::replace(text, from, to);
  return text;
}

}  // namespace

// The name is a serial number and the path, which may have no colon there.
FuseConnection::Device FuseConnection::Mount(const std::string& path, int real_fd) {
  UniqueFd device(OpenFuseDevice());
  MountFuseFile(path, device.get(), real_fd);
  const std::string name =
      fmt::format("{}{}", Now().time_since_epoch().count(), Replaced(path, ':', ';'));
  return {name, path, std::move(device)};
}

std::vector<FuseConnection::Device> FuseConnection::Inherited() {
  std::vector<Device> inherited;
  for (const std::string& name : descriptor_store::Names()) {
    if (const size_t slash = name.find('/'); slash != std::string::npos)
      inherited.push_back({name, Replaced(name.substr(slash), ';', ':')});
  }
  return inherited;
}

FuseConnection::FuseConnection(Device device, const fuse_lowlevel_ops& operations, void* server)
    : device_(std::move(device)) {
  fuse_args arguments = FUSE_ARGS_INIT(1, &program_invocation_name);
  session_.reset(fuse_session_new(&arguments, &operations, sizeof operations, server));
  fuse_opt_free_args(&arguments);
  if (!session_) throw IoError("libfuse refused a session");

  // Requests are read through a clone. If we die, the kernel then fails the one that we had read,
  // which would otherwise wait for ever.
  const int clone = OpenFuseDevice();
  const bool inherited = !device_.unstored;
  auto kept = static_cast<uint32_t>(inherited ? descriptor_store::Find(device_.name)
                                              : device_.unstored.get());
  // Given a descriptor, libfuse takes it over and leaves the mounting to us.
  if (ioctl(clone, FUSE_DEV_IOC_CLONE, &kept) != 0 ||
      fuse_session_mount(session(), fmt::format("/dev/fd/{}", clone).c_str()) != 0) {
    close(clone);
    throw IoError("cannot serve " + device_.path);
  }
  if (inherited) RepeatInit();
}

// libfuse serves nothing before INIT, which the kernel sends only once. It drops our answer.
void FuseConnection::RepeatInit() {
  struct Request {
    fuse_in_header header;
    fuse_init_in init;
  } request{{.len = sizeof request, .opcode = FUSE_INIT, .unique = UINT64_MAX - 1},
            {.major = FUSE_KERNEL_VERSION, .minor = FUSE_KERNEL_MINOR_VERSION}};
  const fuse_buf buffer{.size = sizeof request, .mem = &request};
  fuse_session_process_buf(session(), &buffer);
}

void FuseConnection::Serve(EventLoop& loop, std::function<void()> on_end) {
  if (watch_) return;
  if (device_.unstored)
    descriptor_store::Keep(device_.name, std::move(device_.unstored),
                           descriptor_store::Polled::kNo);
  watch_.emplace(loop, fuse_session_fd(session()), [this, on_end = std::move(on_end)] {
    // libfuse allocates the buffer at the first call.
    fuse_buf request{.mem = buffer_.release()};
    const int size = fuse_session_receive_buf(session(), &request);
    buffer_.reset(request.mem);
    if (size > 0) {
      ++requests_;
      fuse_session_process_buf(session(), &request);
    } else if (fuse_session_exited(session()) != 0) {
      Abandon();
      on_end();
    }
  });
}

// To its main thread: any other would take the signal and drop it.
void FuseConnection::SignalRequestsTo(pid_t watcher) {
  const int fd = fuse_session_fd(session());
  const f_owner_ex owner{F_OWNER_TID, watcher};
  if (fcntl(fd, F_SETOWN_EX, &owner) != 0) return;  // It has ended, and the next will ask.
  if (fcntl(fd, F_SETSIG, kRequestSignal) != 0 || fcntl(fd, F_SETFL, O_NONBLOCK | O_ASYNC) != 0) {
    throw IoError("cannot have the daemon watch the gate: " + LastError());
  }
}

void FuseConnection::Abandon() {
  if (watch_) watch_->Disable();
  descriptor_store::Drop(device_.name);
  ended_ = true;
}

}  // namespace panelguard::gate
