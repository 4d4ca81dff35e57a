#include "dbus/pump.h"

namespace panelguard {
namespace {

// After a burst, the bus gets one part in this many of our time.
constexpr int kShare = 3;
constexpr Millis kBurst{200};

// A slow reload is no flood.
constexpr Millis kLargestCharge{20};

}  // namespace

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
  const TimePoint start = Now();
  try {
    if (!lost_) bus::ProcessOne(connection_);
  } catch (const sdbus::Error&) {
    Lose();
  }
  spent_until_ = std::max(spent_until_, start) +
                 kShare * std::min<TimePoint::duration>(Now() - start, kLargestCharge);
}

// Any handler may have sent something, and messages can wait in the library's queue with nothing
// to read on the socket. Only fresh poll data shows either.
void BusPump::Rearm() {
  if (lost_) return;
  const bool resting = Now() < spent_until_ - kBurst;
  if (wake_) wake_->SetEvents(resting ? 0U : EPOLLIN);
  if (resting) {
    socket_.SetEvents(0);
    timeout_.Set(spent_until_ - kBurst);
    return;
  }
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
