#include "system/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>

#include "lib/base/error.h"
#include "lib/base/text.h"

namespace panelguard {
namespace {

bool WriteAll(int fd, std::string_view contents) {
  while (!contents.empty()) {
    const ssize_t written = write(fd, contents.data(), contents.size());
    if (written < 0) return false;
    contents.remove_prefix(static_cast<size_t>(written));
  }
  return true;
}

}  // namespace

std::string LastError() { return std::generic_category().message(errno); }

std::string ReadToEnd(int fd) {
  std::string contents;
  std::array<char, 4096> buffer;
  while (const ssize_t count = read(fd, buffer.data(), buffer.size())) {
    if (count < 0) throw InputError(LastError());
    contents.append(buffer.data(), static_cast<size_t>(count));
    if (contents.size() > kMaxFileBytes) throw InputError("larger than the limit of 1 MiB");
  }
  return contents;
}

std::string ReadFile(const Path& path) {
  const UniqueFd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
  struct stat info {};
  if (!fd || fstat(fd.get(), &info) != 0) throw InputError(LastError());
  if (!S_ISREG(info.st_mode)) throw InputError("not a regular file");
  return ReadToEnd(fd.get());
}

void ReplaceFile(const Path& path, std::string_view contents, bool durable) {
  const std::string draft = path.string() + ".new";
  unlink(draft.c_str());
  const UniqueFd fd(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644));
  if (!fd || !WriteAll(fd.get(), contents) || (durable && fsync(fd.get()) != 0) ||
      rename(draft.c_str(), path.c_str()) != 0) {
    const std::string cause = LastError();
    unlink(draft.c_str());
    throw IoError(fmt::format("{}: cannot be saved: {}", path.string(), cause));
  }
  if (!durable) return;
  const UniqueFd directory(open(path.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (directory) fsync(directory.get());
}

std::vector<Path> ListDirectory(const Path& directory, std::error_code* error) {
  std::error_code failure;
  std::vector<Path> paths;
  for (std::filesystem::directory_iterator at(directory, failure), end; !failure && at != end;
       at.increment(failure)) {
    paths.push_back(at->path());
  }
  if (error != nullptr) *error = failure;
  std::ranges::sort(paths);
  return paths;
}

bool Exists(const Path& path) { return access(path.c_str(), F_OK) == 0; }

std::string LinkName(const Path& link) {
  std::error_code ignored;
  return std::filesystem::read_symlink(link, ignored).filename();
}

}  // namespace panelguard
