#include "system/loop/event_loop.h"

#include <unistd.h>

#include <csignal>
#include <system_error>

#include "system/log.h"

namespace panelguard {
namespace {

void Check(int result, const char* what) {
  if (result < 0) throw std::system_error(-result, std::generic_category(), what);
}

}  // namespace

void Guarded(const std::function<void()>& action) noexcept {
  try {
    action();
  } catch (const std::exception& error) {
    log::Error("{}", error.what());
  }
}

EventLoop::EventLoop() {
  sd_event* event = nullptr;
  Check(sd_event_new(&event), "cannot create the event loop");
  event_.reset(event);
  Check(sd_event_set_watchdog(event, 1), "cannot feed the watchdog");
}

void EventLoop::Run() { Check(sd_event_loop(get()), "the event loop failed"); }

void EventLoop::RunWithin(std::chrono::seconds longest_callback) {
  while (sd_event_get_state(get()) != SD_EVENT_FINISHED) {
    alarm(0);
    int pending = sd_event_prepare(get());
    if (pending == 0) pending = sd_event_wait(get(), UINT64_MAX);
    alarm(static_cast<unsigned>(longest_callback.count()));
    Check(pending > 0 ? sd_event_dispatch(get()) : pending, "the event loop failed");
  }
}

void EventLoop::Exit() { sd_event_exit(get(), 0); }

Timer::Timer(EventLoop& loop, std::function<void()> callback) : EventSource(std::move(callback)) {
  // The default accuracy is a quarter of a second.
  constexpr uint64_t kAccuracyUs = 1;
  Check(sd_event_add_time(loop.get(), &source_, CLOCK_MONOTONIC, UINT64_MAX, kAccuracyUs,
                          Dispatch<uint64_t>, static_cast<EventSource*>(this)),
        "cannot add a timer");
}

void Timer::Set(Deadline deadline) {
  if (deadline) {
    const auto us = std::chrono::ceil<std::chrono::microseconds>(deadline->time_since_epoch());
    sd_event_source_set_time(source_, static_cast<uint64_t>(std::max<int64_t>(us.count(), 0)));
  }
  sd_event_source_set_enabled(source_, deadline ? SD_EVENT_ONESHOT : SD_EVENT_OFF);
}

FdWatch::FdWatch(EventLoop& loop, int fd, std::function<void()> callback, uint32_t events)
    : EventSource(std::move(callback)) {
  Check(sd_event_add_io(loop.get(), &source_, fd, events, Dispatch<int, uint32_t>,
                        static_cast<EventSource*>(this)),
        "cannot watch a descriptor");
}

void FdWatch::SetEvents(uint32_t events) { sd_event_source_set_io_events(source_, events); }

void FdWatch::PutFirst() { sd_event_source_set_priority(source_, SD_EVENT_PRIORITY_IMPORTANT); }

InotifyWatch::InotifyWatch(EventLoop& loop, const std::string& path,
                           std::function<void(std::string_view)> on_write)
    : EventSource([this, on_write = std::move(on_write)] { on_write(file_); }) {
  const auto handler = [](sd_event_source* source, const inotify_event* event, void* data) {
    auto* self = static_cast<InotifyWatch*>(data);
    self->file_ = event->len > 0 ? event->name : "";
    return Dispatch<>(source, static_cast<EventSource*>(self));
  };
  Check(sd_event_add_inotify(loop.get(), &source_, path.c_str(), IN_MODIFY, handler, this),
        "cannot watch a file");
}

SignalWatch::SignalWatch(EventLoop& loop, int signal, std::function<void()> callback)
    : EventSource(std::move(callback)) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, signal);
  Check(-pthread_sigmask(SIG_BLOCK, &signals, nullptr), "cannot block a signal");
  Check(sd_event_add_signal(loop.get(), &source_, signal, Dispatch<const signalfd_siginfo*>,
                            static_cast<EventSource*>(this)),
        "cannot watch a signal");
}

AfterEvents::AfterEvents(EventLoop& loop, std::function<void()> callback)
    : EventSource(std::move(callback)) {
  Check(sd_event_add_post(loop.get(), &source_, Dispatch<>, static_cast<EventSource*>(this)),
        "cannot add a hook to the event loop");
}

}  // namespace panelguard
