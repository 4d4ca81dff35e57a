#include "daemon/backlight/gate_watch.h"

#include "daemon/gate_protocol.h"
#include "system/log.h"

namespace panelguard {
namespace {

// A burst of requests costs one probe, and that comes after the writer has had its answer.
constexpr Millis kProbeDelay{100};

// With that delay and the gate's restart, this keeps a reader's wait under a second.
constexpr Millis kGateAnswerLimit{500};

}  // namespace

GateWatch::GateWatch(EventLoop& loop, Path runtime_dir)
    : loop_(loop),
      runtime_dir_(std::move(runtime_dir)),
      requests_(loop, gate::kRequestSignal,
                [this] {
                  requests_.Disable();
                  probe_.Set(Now() + kProbeDelay);
                }),
      probe_(loop,
             [this] {
               requests_.Enable();
               Probe();
             }),
      answer_timer_(loop, [this] { Kill(); }) {
  Probe();  // One that is left from an earlier daemon may still cover the files.
}

// The gate has one loop for all, so an answer shows that its files are being served too.
void GateWatch::Probe() {
  probe_again_ = answer_timer_.running();
  if (probe_again_) return;
  asked_ = gate::RunningGate(runtime_dir_);
  if (asked_ == 0) return;
  answer_.reset();
  socket_ = gate::Connect(runtime_dir_);
  if (!gate::Send(socket_.get(), {.kind = gate::Kind::kPing})) return;
  answer_.emplace(loop_, socket_.get(), [this] { OnAnswer(); }).PutFirst();
  answer_timer_.Start(kGateAnswerLimit);
}

void GateWatch::OnAnswer() {
  if (answer_) answer_->Disable();
  answer_timer_.Stop();
  if (probe_again_) probe_.Set(Now());
}

// systemd then starts another, which removes the mounts and answers whoever waits.
void GateWatch::Kill() {
  if (gate::RunningGate(runtime_dir_) != asked_ || (thaw_ && thaw_->waiting())) return;
  // Newer systemd can neither start nor thaw a unit that died frozen, until the next boot.
  const SystemdCall::Method thaw{SystemdCall::kManager, "ThawUnit", {"panelguard-gate.service"}};
  thaw_.emplace(loop_, thaw, [this, silent = asked_](const SystemdCall::Answer& /*answer*/) {
    if (gate::RunningGate(runtime_dir_) != silent) return;
    log::Warn("panelguard-gate did not answer, and is killed");
    kill(silent, SIGKILL);
  });
}

}  // namespace panelguard
