#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace panelguard {

// A file or an argument that cannot be understood.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, uint32_t line = 0)
      : std::runtime_error(cause), line_(line) {}

  // "file:line: cause", or "file: cause" where no one line is to blame.
  std::string In(const std::string& file) const {
    return file + (line_ > 0 ? ":" + std::to_string(line_) : "") + ": " + what();
  }

 private:
  uint32_t line_;
};

// A request that makes sense, but that this panel's hardware has no way to serve.
class UnsupportedError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A request beyond the number that is kept at one time.
class TooManyError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A device or a disk refused a read or a write.
class IoError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace panelguard
