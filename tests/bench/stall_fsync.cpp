// Preloaded, it makes fsync wait for as long as the file named by STALL_WHILE exists.

#include <sys/syscall.h>
#include <unistd.h>

#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming,readability-inconsistent-declaration-parameter-name)
extern "C" int fsync(int fd) {
  const char* file = secure_getenv("STALL_WHILE");
  while (file != nullptr && access(file, F_OK) == 0) usleep(20'000);
  return static_cast<int>(syscall(SYS_fsync, fd));
}
