#include "daemon/backlight/gate_link.h"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>

namespace panelguard {
namespace {

// With the alarm's delay and the kill, this keeps a reader's wait under a second.
constexpr Millis kGateAnswerLimit{500};

// Nothing is mounted yet, so nobody waits. A busy boot can be slow to start a unit.
constexpr Millis kGateStartLimit{15'000};

constexpr Millis kFirstGatePause{3000};
constexpr Millis kLongestGatePause = std::chrono::hours(1);

UniqueFd ConnectToGate(const Path& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.native().size() >= sizeof address.sun_path) {
    errno = ENAMETOOLONG;
    return {};
  }
  path.native().copy(address.sun_path, sizeof address.sun_path - 1);
  UniqueFd fd(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (!fd || connect(fd.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0)
    return {};
  return fd;
}

}  // namespace

GateLink::GateLink(EventLoop& loop, Path socket, Backlight backlight, TimePoint not_before)
    : loop_(loop),
      socket_path_(std::move(socket)),
      backlight_(std::move(backlight)),
      alarm_(loop, [this] { Probe(); }),
      answer_timer_(
          loop,
          [this] {
            // Its death ends every call that waits, and its unit then has the mounts removed.
            Kill();
            Fail(up_ ? "panelguard-gate did not answer, and was killed"
                     : "panelguard-gate did not start; see 'journalctl -u panelguard-gate'");
          }),
      connect_(loop, [this] { Connect(); }) {
  backlight_.light.Feed(kernel_event::GateChanged{GateState::kStarting, ""});
  backlight_.light.set_on_view(std::bind_front(&GateLink::Show, this));
  connect_.Set(not_before);
}

GateLink::~GateLink() {
  backlight_.light.set_on_view({});
  backlight_.light.Feed(kernel_event::GateChanged{GateState::kDown, ""});
  if (gate_pid_ == 0) return;
  shutdown(socket_.get(), SHUT_WR);
  // Nobody would be left to watch a gate that is stuck.
  if (!gate::HungUp(socket_.get(), static_cast<int>(kGateAnswerLimit.count()))) Kill();
}

void GateLink::Hurry() {
  if (socket_ || problem_.empty()) return;
  pause_ = {};
  backlight_.light.Feed(kernel_event::GateChanged{GateState::kStarting, problem_});
  connect_.Set(Now());
}

void GateLink::Connect() {
  if (!backlight_.reachable()) {
    return Fail("an earlier gate's mounts are left; run 'systemctl start panelguard-gate-clean'");
  }
  socket_ = ConnectToGate(socket_path_);
  if (!socket_) {
    const std::string cause = LastError();
    return Fail(fmt::format("cannot reach {}: {}; run 'systemctl start panelguard-gate.socket'",
                            socket_path_.string(), cause));
  }
  serial_ = 0;
  shown_ = {backlight_.light.view(), serial_};
  gate::Send(socket_.get(), {.kind = gate::Kind::kOpen, .view = shown_->first},
             backlight_.directory);
  messages_.emplace(loop_, socket_.get(), [this] { OnMessages(); }).PutFirst();
  answer_timer_.Start(kGateStartLimit);
  backlight_.light.Feed(kernel_event::GateChanged{GateState::kStarting, problem_});
}

void GateLink::OnMessages() {
  // The gate waits for an answer to each write, so there are never many.
  std::vector<gate::Header> headers;
  std::optional<gate::Message> message;
  while ((message = gate::Receive(socket_.get())) && message->header.kind != gate::Kind::kFailed)
    headers.push_back(message->header);

  // A gate that could give a reason sees to its last write itself, and that may be long ago.
  if (!message || message->text.empty()) {
    for (const gate::Header& header : headers) Take(header);
  }
  if (message) return Fail(message->text.empty() ? "panelguard-gate has died" : message->text);
  if (std::ranges::count(headers, gate::Kind::kPong, &gate::Header::kind) < std::ssize(headers))
    backlight_.on_change();
}

void GateLink::Take(const gate::Header& header) {
  if (header.kind == gate::Kind::kHello) {
    gate_pid_ = header.pid;
  } else if (header.kind == gate::Kind::kWrite) {
    serial_ = header.serial;
    backlight_.light.Feed(header.write);
  } else if (header.kind == gate::Kind::kReady) {
    up_ = true;
    up_since_ = Now();
    problem_.clear();
    backlight_.light.Feed(kernel_event::GateChanged{GateState::kUp, ""});
    answer_timer_.Stop();
    Probe();
  } else if (header.kind == gate::Kind::kPong) {
    answer_timer_.Stop();
    Show(backlight_.light.view(), false);  // In case there was no room for it before.
    if (std::exchange(probe_again_, false)) Probe();
  }
}

void GateLink::Show(const GateView& view, bool write_follows) {
  if (!socket_ || shown_ == std::pair(view, serial_)) return;
  if (gate::Send(socket_.get(), {.kind = gate::Kind::kShow,
                                 .serial = serial_,
                                 .announce = !write_follows,
                                 .view = view})) {
    shown_ = {view, serial_};
  } else {
    Probe();
  }
}

// The gate has one loop for all, so an answer shows that its files are being served too.
void GateLink::Probe() {
  if (!up_) return;
  if (answer_timer_.running()) {
    probe_again_ = true;
    return;
  }
  answer_timer_.Start(kGateAnswerLimit);
  gate::Send(socket_.get(), {.kind = gate::Kind::kPing});
}

// While its end of the socket is open, the number is still the gate's.
void GateLink::Kill() const {
  if (gate_pid_ > 0 && !gate::HungUp(socket_.get())) kill(gate_pid_, SIGKILL);
}

void GateLink::Fail(const std::string& problem) {
  if (up_ && Now() - up_since_ > std::chrono::minutes(1)) pause_ = {};
  pause_ = std::clamp(2 * pause_, kFirstGatePause, kLongestGatePause);
  connect_.Set(Now() + pause_);
  answer_timer_.Stop();
  // This may be the watch's own callback, so the watch stays until the next attempt.
  if (messages_) messages_->Disable();
  socket_ = UniqueFd();
  gate_pid_ = 0;
  up_ = probe_again_ = false;
  problem_ = problem;
  backlight_.light.Feed(kernel_event::GateChanged{GateState::kDown, problem_});
  backlight_.on_change();
}

}  // namespace panelguard
