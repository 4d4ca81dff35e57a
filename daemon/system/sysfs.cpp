#include "daemon/system/sysfs.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "daemon/system/files.h"
#include "lib/error.h"

namespace panelguard::sysfs {

std::string ReadBytes(const std::string& path) {
  const UniqueFd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  try {
    return fd ? ReadToEnd(fd.get()) : "";
  } catch (const InputError&) {
    return "";
  }
}

std::string ReadText(const std::string& path) {
  // One read gives a text attribute whole.
  std::array<char, 128> buffer;
  const UniqueFd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  const ssize_t count = fd ? read(fd.get(), buffer.data(), buffer.size()) : 0;
  if (count <= 0) return "";
  const std::string_view text(buffer.data(), static_cast<size_t>(count));
  return std::string(text.substr(0, std::min(text.find('\n'), text.find('\0'))));
}

std::optional<int64_t> ReadNumber(const std::string& path) {
  const std::string text = ReadText(path);
  int64_t value = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  return result.ec == std::errc() ? std::optional(value) : std::nullopt;
}

void Write(const std::string& path, std::string_view value) {
  const std::string line = std::string(value) + '\n';
  const UniqueFd fd(open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC));
  if (!fd || write(fd.get(), line.data(), line.size()) < 0) {
    const std::string cause = LastError();
    throw IoError(fmt::format("cannot write {} to {}: {}", value, path, cause));
  }
}

bool ConnectorSendsVideo(const std::string& syspath) {
  return ReadText(syspath + "/enabled") == "enabled" && !ConnectorBlanked(syspath);
}

bool ConnectorBlanked(const std::string& syspath) {
  const std::string dpms = ReadText(syspath + "/dpms");
  return !dpms.empty() && dpms != "On";
}

}  // namespace panelguard::sysfs
