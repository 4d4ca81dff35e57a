// Usage: poll_loop BACKLIGHT_DIR FLOOR
// The least that any program could do to hold a floor: plain C calls on descriptors kept open.

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>

int main(int argc, char** argv) {
  if (argc != 3 || chdir(argv[1]) != 0) return 2;
  const long floor = strtol(argv[2], nullptr, 10);
  const int brightness = open("brightness", O_WRONLY | O_CLOEXEC);
  pollfd actual = {open("actual_brightness", O_RDONLY | O_CLOEXEC), POLLPRI, 0};
  while (true) {
    char text[16] = {};
    if (pread(actual.fd, text, sizeof(text) - 1, 0) <= 0) return 1;
    if (strtol(text, nullptr, 10) < floor && pwrite(brightness, argv[2], strlen(argv[2]), 0) < 0)
      return 1;
    poll(&actual, 1, -1);
  }
}
