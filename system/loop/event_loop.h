#pragma once

#include <systemd/sd-event.h>

#include <functional>
#include <string>

#include "lib/base/clock.h"
#include "system/owned.h"

namespace panelguard {

inline TimePoint Now() { return std::chrono::steady_clock::now(); }

// Runs `action` and logs what it throws, for callbacks from C: an exception must not cross them.
void Guarded(const std::function<void()>& action) noexcept;

// Sources share one priority unless put first, so sd-event takes them in turn and none starves.
class EventLoop {
 public:
  EventLoop();

  sd_event* get() const { return event_.get(); }
  void Run();

  // Like Run(), but SIGALRM ends the process if a callback takes longer, or what follows the loop.
  // It is a watchdog that needs no feeding while there is nothing to do.
  void RunWithin(std::chrono::seconds longest_callback);

  void Exit();

 private:
  Owned<sd_event, sd_event_unref> event_;
};

// A callback that is registered for as long as the object lives. It must not destroy the object.
class EventSource {
 public:
  EventSource(const EventSource&) = delete;
  EventSource& operator=(const EventSource&) = delete;

  // Unlike destroying it, this is safe in its own callback.
  void Disable() { sd_event_source_set_enabled(source_, SD_EVENT_OFF); }
  void Enable() { sd_event_source_set_enabled(source_, SD_EVENT_ON); }

 protected:
  explicit EventSource(std::function<void()> callback) : callback_(std::move(callback)) {}
  ~EventSource() { sd_event_source_disable_unref(source_); }

  template <typename... Details>
  static int Dispatch(sd_event_source* /*source*/, Details... /*details*/, void* self) {
    Guarded(static_cast<EventSource*>(self)->callback_);
    return 0;
  }

  sd_event_source* source_ = nullptr;

 private:
  std::function<void()> callback_;
};

class Timer : public EventSource {
 public:
  Timer(EventLoop& loop, std::function<void()> callback);

  // Fires once. An empty deadline cancels it.
  void Set(Deadline deadline);
};

class FdWatch : public EventSource {
 public:
  FdWatch(EventLoop& loop, int fd, std::function<void()> callback, uint32_t events = EPOLLIN);

  void SetEvents(uint32_t events);

  // Goes ahead of all other sources.
  void PutFirst();
};

// Reports each write to a file, or to a directory's files, with the name within the directory.
class InotifyWatch : public EventSource {
 public:
  InotifyWatch(EventLoop& loop, const std::string& path,
               std::function<void(std::string_view file)> on_write);

 private:
  std::string_view file_;
};

class SignalWatch : public EventSource {
 public:
  SignalWatch(EventLoop& loop, int signal, std::function<void()> callback);
};

// Runs once each time that other sources have run.
class AfterEvents : public EventSource {
 public:
  AfterEvents(EventLoop& loop, std::function<void()> callback);
};

}  // namespace panelguard
