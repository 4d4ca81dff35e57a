#include "daemon/gate/gate_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>

namespace panelguard::gate {
namespace {

// Saves a request for each open. CheckAttributes() sees to it that a stale copy lets nobody in.
constexpr double kAttributeCacheSeconds = 24 * 3600;

constexpr unsigned kLongestWriteBytes = 4096;  // As in sysfs.

// Forgetting a reader costs it no more than one needless wake-up.
constexpr size_t kMostReaders = 1024;

// Each file system has one inode, so the methods do without its number.
template <auto kMethod, typename... Arguments>
void Forward(fuse_req_t request, fuse_ino_t /*inode*/, Arguments... arguments) noexcept {
  (static_cast<GateFile*>(fuse_req_userdata(request))->*kMethod)(request, arguments...);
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

// Handles count from the clock, so that they differ from those that an earlier gate gave out.
GateFile::GateFile(FuseConnection::Device device, int real_fd, Contents contents)
    : real_fd_(real_fd),
      contents_(std::move(contents)),
      connection_(std::move(device), Operations(), this),
      last_handle_(static_cast<uint64_t>(Now().time_since_epoch().count())) {}

// The next gate knows only of those who poll again.
GateFile::~GateFile() { Notify(); }

void GateFile::Notify() {
  ForgetCachedSize();
  for (auto& [handle, reader] : readers_) {
    reader.stale = true;
    Wake(reader);
  }
}

void GateFile::ForgetCachedSize() {
  if (std::exchange(page_cached_, false)) ForgetAttributes();
}

void GateFile::ForgetAttributes() {
  fuse_lowlevel_notify_inval_inode(connection_.session(), FUSE_ROOT_ID, -1, 0);
}

void GateFile::Wake(Reader& reader) {
  if (reader.poller) fuse_lowlevel_notify_poll(reader.poller.get());
  reader.poller.reset();
}

void GateFile::SetAsleep(bool asleep) {
  asleep_ = asleep;
  uses_.reset();
  if (!asleep) return;
  for (auto& [handle, reader] : readers_) Wake(reader);
}

bool GateFile::TakeBusy() {
  const auto uses = std::exchange(uses_, std::nullopt);
  return uses && uses->busy();
}

GateFile::Reader& GateFile::ReaderOf(const fuse_file_info& file) {
  if (readers_.size() >= kMostReaders && !readers_.contains(file.fh)) {
    Wake(readers_.begin()->second);
    readers_.erase(readers_.begin());
  }
  return readers_[file.fh];
}

// The kernel has checked the caller against the owner and the mode that it was told. If those have
// changed through another mount of sysfs, ESTALE makes it ask, check and try again.
int GateFile::CheckAttributes() {
  struct stat real {};
  if (fstat(real_fd_, &real) != 0) return errno;
  if (real.st_mode == told_.st_mode && real.st_uid == told_.st_uid && real.st_gid == told_.st_gid)
    return 0;
  ForgetAttributes();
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
  int error = mode || user || group ? CheckAttributes() : 0;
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
  int error = writing && Now() < refuse_writers_until_ ? EROFS : CheckAttributes();
  // The kernel walks the path once more, and the program hears nothing of this error.
  if (uses_ && uses_->AddOpen(fuse_req_ctx(request)->pid)) error = ESTALE;
  // sysfs refuses even root what the mode allows to nobody.
  if (error == 0 && ((writing && (!contents_.write || (told_.st_mode & 0222) == 0)) ||
                     (reading && (told_.st_mode & 0444) == 0))) {
    error = EACCES;
  }
  if (error != 0) {
    fuse_reply_err(request, error);
    return;
  }
  // Without keep_cache, since sendfile() reads through the page cache all the same.
  file->fh = ++last_handle_;
  file->direct_io = 1;
  fuse_reply_open(request, file);
}

void GateFile::Read(fuse_req_t request, size_t size, off_t offset, fuse_file_info* file) {
  if (uses_) uses_->AddReadOrWrite(file->fh, offset);
  Reader& reader = ReaderOf(*file);
  if (offset == 0 || reader.text.empty()) {
    const auto value = contents_.read();
    if (!value) {
      fuse_reply_err(request, ENODEV);
      return;
    }
    reader.text = fmt::format("{}\n", *value);
    reader.stale = false;
  }
  page_cached_ |= file->lock_owner == 0;  // Only a direct read has one.
  const std::string_view text = reader.text;
  const auto part = text.substr(std::min(static_cast<size_t>(offset), text.size()), size);
  fuse_reply_buf(request, part.data(), part.size());
}

void GateFile::Write(fuse_req_t request, const char* text, size_t size, off_t /*offset*/,
                     fuse_file_info* file) {
  if (uses_) uses_->AddReadOrWrite(file->fh, 0);
  const std::errc error = contents_.write({text, size});
  if (error == std::errc()) {
    fuse_reply_write(request, size);
    contents_.on_written();
  } else {
    fuse_reply_err(request, static_cast<int>(error));
  }
}

void GateFile::Poll(fuse_req_t request, fuse_file_info* file, fuse_pollhandle* poller) {
  Reader& reader = ReaderOf(*file);
  if (poller != nullptr) reader.poller.reset(poller);
  if (asleep_) {
    can_poll_ = false;
    fuse_reply_err(request, ENOSYS);
    return;
  }
  constexpr unsigned kAlways = POLLIN | POLLOUT | POLLRDNORM | POLLWRNORM;
  fuse_reply_poll(request, reader.stale ? kAlways | POLLPRI | POLLERR : kAlways);
}

void GateFile::Release(fuse_req_t request, fuse_file_info* file) {
  readers_.erase(file->fh);
  fuse_reply_err(request, 0);
}

}  // namespace panelguard::gate
