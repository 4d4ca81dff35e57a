#include "system/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/sinks/systemd_sink.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <memory>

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

spdlog::logger MakeLogger() {
  const std::string name = program_invocation_short_name;
  if (StderrIsJournal()) return {name, std::make_shared<spdlog::sinks::systemd_sink_mt>()};
  spdlog::logger logger(name, std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger.set_pattern("%n: %l: %v");
  return logger;
}

spdlog::level::level_enum LevelOf(int priority) {
  if (priority == LOG_ERR) return spdlog::level::err;
  return priority == LOG_WARNING ? spdlog::level::warn : spdlog::level::info;
}

}  // namespace

void Write(int priority, std::string_view message) {
  static spdlog::logger logger = MakeLogger();
  const std::string text = CleanText(message);
  logger.log(LevelOf(priority), spdlog::string_view_t(text));
}

}  // namespace panelguard::log
