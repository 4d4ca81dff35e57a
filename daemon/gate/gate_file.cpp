#include "daemon/gate/gate_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>

#include "daemon/gate_protocol.h"
#include "lib/base/error.h"
#include "lib/gate/sysfs_number.h"

namespace panelguard::gate {
namespace {

// Saves a request for each open. CheckAccess() sees to it that a stale copy lets nobody in.
constexpr double kAttributeCacheSeconds = 24 * 3600;

constexpr unsigned kLongestWriteBytes = 4096;  // As in sysfs.

// Each file system has one inode, so the methods do without its number.
template <auto kMethod, typename... Arguments>
void Forward(fuse_req_t request, fuse_ino_t /*inode*/, Arguments... arguments) noexcept {
  (static_cast<GateFile*>(fuse_req_userdata(request))->*kMethod)(request, arguments...);
}

// To its main thread: any other would take the signal and drop it.
void SignalRequestsTo(pid_t watcher, int fuse_fd) {
  const f_owner_ex owner{F_OWNER_TID, watcher};
  if (fcntl(fuse_fd, F_SETOWN_EX, &owner) != 0 || fcntl(fuse_fd, F_SETSIG, kRequestSignal) != 0 ||
      fcntl(fuse_fd, F_SETFL, O_NONBLOCK | O_ASYNC) != 0) {
    throw IoError("cannot have the daemon watch the gate: " + LastError());
  }
}

}  // namespace

fuse_lowlevel_ops GateFile::Operations() {
  return {
      .init = [](void* /*self*/, fuse_conn_info* link) { link->max_write = kLongestWriteBytes; },
      .getattr = Forward<&GateFile::GetAttributes>,
      .setattr = Forward<&GateFile::SetAttributes>,
      .open = Forward<&GateFile::Open>,
      .read = Forward<&GateFile::Read>,
      .write = Forward<&GateFile::Write>,
      .release = Forward<&GateFile::Release>,
      .poll = Forward<&GateFile::Poll>};
}

GateFile::GateFile(EventLoop& loop, std::string path, int real_fd, pid_t watcher, Contents contents)
    : path_(std::move(path)), real_fd_(real_fd), contents_(std::move(contents)) {
  const fuse_lowlevel_ops operations = Operations();
  fuse_args arguments = FUSE_ARGS_INIT(1, &program_invocation_name);
  session_.reset(fuse_session_new(&arguments, &operations, sizeof operations, this));
  fuse_opt_free_args(&arguments);
  if (!session_) throw IoError("libfuse refused a session");

  const int fd = open("/dev/fuse", O_RDWR | O_CLOEXEC);
  if (fd < 0) {
    const std::string cause = LastError();
    throw IoError(fmt::format("FUSE is missing (/dev/fuse: {}); try 'modprobe fuse'", cause));
  }
  // Given a descriptor, libfuse takes it over and leaves the mounting to us.
  if (fuse_session_mount(session_.get(), fmt::format("/dev/fd/{}", fd).c_str()) != 0) {
    close(fd);
    throw IoError("libfuse refused /dev/fuse");
  }
  mount_.emplace(path_, fd);
  SignalRequestsTo(watcher, fd);
  requests_.emplace(loop, fd, [this] {
    if (ServeOne() || fuse_session_exited(session_.get()) == 0) return;
    contents_.on_lost("its files were unmounted");
  });
}

GateFile::~GateFile() {
  mount_.reset();
  // Whoever is in the middle of a call gets an answer. Whoever keeps calling cannot keep us.
  constexpr int kMostLastRequests = 64;
  for (int i = 0; i < kMostLastRequests && ServeOne(); ++i) continue;
  Notify();
}

bool GateFile::ServeOne() {
  // libfuse allocates the buffer at the first call.
  fuse_buf request{.mem = buffer_.release()};
  const int size = fuse_session_receive_buf(session_.get(), &request);
  buffer_.reset(request.mem);
  if (size > 0) fuse_session_process_buf(session_.get(), &request);
  return size > 0;
}

void GateFile::Notify() {
  for (auto& [number, file] : opened_) {
    file.stale = true;
    if (file.poller) fuse_lowlevel_notify_poll(file.poller.get());
    file.poller.reset();
  }
}

// The kernel has checked the caller against the owner and the mode. This is the rest.
int GateFile::CheckAccess(fuse_req_t request, bool writing) {
  // On ESTALE the kernel looks the path up again, checks again, and retries.
  if (!mount_) return ESTALE;
  struct stat real {};
  if (fstat(real_fd_, &real) != 0) return errno;
  if (real.st_mode != told_.st_mode || real.st_uid != told_.st_uid || real.st_gid != told_.st_gid) {
    // Changed through another mount of sysfs.
    fuse_lowlevel_notify_inval_inode(session_.get(), FUSE_ROOT_ID, -1, 0);
    return ESTALE;
  }
  if (!writing) return 0;
  if (const auto read_only = mount_->ReadOnlyFor(fuse_req_ctx(request)->pid))
    return *read_only ? EROFS : 0;
  // A guess would let a sandbox in or keep a desktop out, so the real file has to decide.
  mount_.reset();
  contents_.on_lost("it could not read a writer's mountinfo");
  return ESTALE;
}

void GateFile::GetAttributes(fuse_req_t request, fuse_file_info* /*file*/) {
  if (fstat(real_fd_, &told_) != 0) {
    fuse_reply_err(request, errno);
    return;
  }
  fuse_reply_attr(request, &told_, kAttributeCacheSeconds);
}

// Owner and mode go to the real file, so that they outlast the gate. Sizes and times mean nothing.
void GateFile::SetAttributes(fuse_req_t request, struct stat* wanted, int which,
                             fuse_file_info* file) {
  const bool mode = (which & FUSE_SET_ATTR_MODE) != 0;
  const bool user = (which & FUSE_SET_ATTR_UID) != 0;
  const bool group = (which & FUSE_SET_ATTR_GID) != 0;
  int error = mode || user || group ? CheckAccess(request, true) : 0;
  if (error == 0 && (user || group) &&
      fchown(real_fd_, user ? wanted->st_uid : static_cast<uid_t>(-1),
             group ? wanted->st_gid : static_cast<gid_t>(-1)) != 0) {
    error = errno;
  }
  if (error == 0 && mode && fchmod(real_fd_, wanted->st_mode & ALLPERMS) != 0) error = errno;
  if (error != 0) {
    fuse_reply_err(request, error);
    return;
  }
  GetAttributes(request, file);
}

void GateFile::Open(fuse_req_t request, fuse_file_info* file) {
  const bool reading = (file->flags & O_ACCMODE) != O_WRONLY;
  const bool writing = (file->flags & O_ACCMODE) != O_RDONLY;
  int error = CheckAccess(request, writing);
  // sysfs refuses even root what the mode allows to nobody.
  if (error == 0 && ((writing && (!contents_.write || (told_.st_mode & 0222) == 0)) ||
                     (reading && (told_.st_mode & 0444) == 0))) {
    error = EACCES;
  }
  if (error != 0) {
    fuse_reply_err(request, error);
    return;
  }
  file->fh = ++opens_;
  file->direct_io = 1;
  file->keep_cache = 1;  // There is none, and dropping it takes time.
  if (fuse_reply_open(request, file) == 0) opened_.try_emplace(file->fh);
}

void GateFile::Read(fuse_req_t request, size_t size, off_t offset, fuse_file_info* file) {
  Opened& opened = opened_[file->fh];
  if (offset == 0 || opened.text.empty()) {
    opened.text = fmt::format("{}\n", contents_.read());
    opened.stale = false;
  }
  const std::string_view text = opened.text;
  const auto part = text.substr(std::min(static_cast<size_t>(offset), text.size()), size);
  fuse_reply_buf(request, part.data(), part.size());
}

void GateFile::Write(fuse_req_t request, const char* text, size_t size, off_t /*offset*/,
                     fuse_file_info* /*file*/) {
  uint64_t number = 0;
  std::errc error = ParseSysfsNumber({text, size}, number, contents_.decimal);
  if (error == std::errc()) error = contents_.write(number);
  if (error == std::errc()) {
    fuse_reply_write(request, size);
    if (contents_.on_written) contents_.on_written();
  } else {
    fuse_reply_err(request, static_cast<int>(error));
  }
}

void GateFile::Poll(fuse_req_t request, fuse_file_info* file, fuse_pollhandle* poller) {
  Opened& opened = opened_[file->fh];
  if (poller != nullptr) opened.poller.reset(poller);
  constexpr unsigned kAlways = POLLIN | POLLOUT | POLLRDNORM | POLLWRNORM;
  fuse_reply_poll(request, opened.stale ? kAlways | POLLPRI | POLLERR : kAlways);
}

void GateFile::Release(fuse_req_t request, fuse_file_info* file) {
  opened_.erase(file->fh);
  fuse_reply_err(request, 0);
}

}  // namespace panelguard::gate
