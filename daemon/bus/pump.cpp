#include "daemon/bus/pump.h"

namespace panelguard {

BusPump::BusPump(EventLoop& loop, sdbus::IConnection& connection, std::function<void()> on_lost)
    : connection_(connection),
      on_lost_(std::move(on_lost)),
      socket_(loop, connection.getEventLoopPollData().fd, [this] { Process(); }),
      timeout_(loop, [this] { Process(); }),
      after_events_(loop, [this] { Rearm(); }) {
  if (const int fd = bus::WakeFd(connection.getEventLoopPollData()); fd >= 0) {
    wake_.emplace(loop, fd, [this] { Process(); });
  }
  // The calls that set a connection up leave messages in its queue.
  timeout_.Set(Now());
}

void BusPump::Process() {
  try {
    if (!lost_) bus::ProcessOne(connection_);
  } catch (const sdbus::Error&) {
    Lose();
  }
}

// Any handler may have sent something, and messages can wait in the library's queue with nothing
// to read on the socket. Only fresh poll data shows either.
void BusPump::Rearm() {
  if (lost_) return;
  try {
    const auto data = connection_.getEventLoopPollData();
    const int timeout_ms = data.getPollTimeout();
    socket_.SetEvents(static_cast<uint32_t>(data.events));
    timeout_.Set(timeout_ms < 0    ? Deadline()
                 : timeout_ms == 0 ? TimePoint()
                                   : Now() + Millis(timeout_ms));
  } catch (const sdbus::Error&) {
    Lose();
  }
}

void BusPump::Lose() {
  lost_ = true;
  on_lost_();
}

}  // namespace panelguard
