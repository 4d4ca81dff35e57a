#include "system/log.h"

#include <sys/stat.h>
#include <systemd/sd-journal.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "lib/base/text.h"

namespace panelguard::log {
namespace {

// systemd.exec(5): the variable is inherited, so it counts only if it names our stderr.
bool StderrIsJournal() {
  const char* stream = secure_getenv("JOURNAL_STREAM");
  struct stat info {};
  return stream != nullptr && fstat(STDERR_FILENO, &info) == 0 &&
         fmt::format("{}:{}", info.st_dev, info.st_ino) == stream;
}

}  // namespace

void Write(int priority, std::string_view message) {
  static const bool to_journal = StderrIsJournal();
  const std::string text = CleanText(message);
  if (to_journal) {
    sd_journal_print(priority, "%s", text.c_str());
    return;
  }
  const char* word = priority == LOG_ERR ? "error" : priority == LOG_WARNING ? "warning" : "info";
  (void)std::fprintf(stderr, "%s: %s: %s\n", program_invocation_short_name, word, text.c_str());
}

}  // namespace panelguard::log
