#include "daemon/gate/gate.h"

#include <fcntl.h>
#include <sys/socket.h>

#include "lib/base/error.h"
#include "system/devices/sysfs.h"
#include "system/log.h"

namespace panelguard::gate {
namespace {

// No writer waits for the daemon, so this can allow for slow firmware.
constexpr Millis kDaemonAnswerLimit{1200};

pid_t PeerProcess(int socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 || peer.uid != 0)
    throw IoError("only root may ask for it");
  return peer.pid;
}

}  // namespace

Gate::Gate(EventLoop& loop, Bell& bell, UniqueFd connection,
           std::function<void(const std::string&)> prepare, std::function<void()> on_done)
    : loop_(loop),
      bell_(bell),
      connection_(std::move(connection)),
      prepare_(std::move(prepare)),
      on_done_(std::move(on_done)),
      answer_timer_(loop, [this] { Close("the daemon was too slow to take a write"); }),
      close_(loop, [this] { CloseNow(""); }),
      finish_(loop, [this] { Finish(); }) {
  // The daemon sends a new level ahead of the uevent, so that nobody who hears it reads the old.
  messages_.emplace(loop, connection_.get(), [this] { OnMessage(); }).PutFirst();
  Send(connection_.get(), {.kind = Kind::kHello, .pid = getpid()});
}

void Gate::OnMessage() {
  const auto message = Receive(connection_.get());
  if (!message) return;
  const Header& header = message->header;
  if (header.kind == Kind::kPing) {
    Send(connection_.get(), {.kind = Kind::kPong});
  } else if (header.kind == Kind::kShow) {
    Show(header);
  } else if (header.kind == Kind::kOpen && directory_.empty() && !HungUp(connection_.get())) {
    try {
      Open(message->text, header.view);
    } catch (const std::exception& error) {
      Close(error.what());
    }
  } else {
    // A hang-up stays readable, and would keep everything else from running.
    if (messages_) messages_->Disable();
    Close(header.kind == Kind::kFailed ? message->text : "");
  }
}

void Gate::Open(const std::string& directory, const GateView& view) {
  CheckIsLight(directory);
  CheckWritersAreVisible();
  prepare_(directory);
  directory_ = directory;
  view_ = view;
  level_.value = view.shown_level;
  const auto read_level = [this] { return level_.value; };
  // Unlike a backlight, a LED reads only decimals, and takes too high a level as its highest.
  const bool led = LinkName(Path(directory) / "subsystem") == "leds";
  const auto write_level = [this, led](uint64_t level) {
    if (level > view_.scale.max_level && !led) return std::errc::invalid_argument;
    return Accept(level_, std::min<uint64_t>(level, view_.scale.max_level));
  };
  const auto after_level = [this] {
    PassOn();
    NotifyOfLevel();
  };
  level_.file = Cover("brightness", level_.real, {read_level, write_level, led, after_level});
  if (level_.file == nullptr) throw IoError(directory + " has gone");
  // A LED has neither of these.
  actual_ = Cover("actual_brightness", real_actual_, {read_level});
  power_.file = Cover(
      "bl_power", power_.real,
      {[this] { return ReadPower(); }, [this](uint64_t power) { return Accept(power_, power); }});
  AnnounceChange(directory_);
  Send(connection_.get(), {.kind = Kind::kReady});
}

GateFile* Gate::Cover(const char* name, UniqueFd& real, GateFile::Contents contents) {
  const std::string path = directory_ + "/" + name;
  const int fd = open(path.c_str(), (contents.write ? O_RDWR : O_RDONLY) | O_CLOEXEC);
  if (fd < 0) {
    if (errno == ENOENT) return nullptr;
    const std::string cause = LastError();
    throw IoError(fmt::format("cannot open {}: {}", path, cause));
  }
  real = UniqueFd(fd);
  contents.on_lost = [this](const std::string& reason) { Close(reason); };
  return &files_.emplace_back(loop_, path, real.get(), PeerProcess(connection_.get()),
                              std::move(contents));
}

void Gate::Show(const Header& header) {
  if (level_.file == nullptr) return;
  view_ = header.view;
  if (header.serial == serial_) {
    level_.in_flight = power_.in_flight = false;
    answer_timer_.Stop();
  }
  level_.held = view_.level_held;
  power_.held = view_.power_held;
  // A write that crossed this message is the newer of the two.
  if (!level_.unsent && !level_.in_flight && level_.value != view_.shown_level) {
    level_.value = view_.shown_level;
    NotifyOfLevel();
    bell_.Ring(level_.file->path());
    if (header.announce) AnnounceChange(directory_);
  }
  PassOn();
}

// A modeset changes bl_power with no event. Reading it calls no driver, so it cannot hang.
uint64_t Gate::ReadPower() const {
  if (power_.unfinished()) return power_.value;
  const auto real = static_cast<uint64_t>(sysfs::ReadNumber(power_.real.get()).value_or(0));
  return (real != 0) == (power_.value != 0) ? power_.value : real;
}

std::errc Gate::Accept(Attribute& attribute, uint64_t value) {
  const bool may_light = &attribute == &power_ || attribute.value == 0;
  attribute.value = value;
  attribute.unsent = true;
  // Any other write goes after its answer, or the writer would queue behind the daemon and udevd.
  // This one must outlive us once it is answered.
  if (may_light) PassOn();
  return {};
}

void Gate::PassOn() {
  if (closing_ || answer_timer_.running() || (!level_.unsent && !power_.unsent)) return;
  GateWrite write;
  if (level_.unsent) write.shown_level = static_cast<uint32_t>(level_.value);
  if (power_.unsent) write.blanked = power_.value != 0;
  for (Attribute* attribute : {&level_, &power_})
    attribute->in_flight = std::exchange(attribute->unsent, false);
  Send(connection_.get(), {.kind = Kind::kWrite, .serial = ++serial_, .write = write});
  answer_timer_.Start(kDaemonAnswerLimit);
}

void Gate::NotifyOfLevel() {
  if (actual_ == nullptr) return;
  actual_->Notify();
  bell_.Ring(actual_->path());
}

void Gate::CheckMounts() {
  if (!std::ranges::all_of(files_, &GateFile::InPlace)) Close("its files were unmounted");
}

void Gate::Close(const std::string& reason) {
  if (!connection_) return;
  if (!closing_) closing_ = reason;
  close_.Set(Now());
}

void Gate::CloseNow(const std::string& reason) {
  if (!connection_) return;
  const std::string why = closing_.value_or(reason);
  closing_ = why;
  answer_timer_.Stop();
  messages_.reset();
  level_.file = power_.file = actual_ = nullptr;
  if (!std::exchange(files_, {}).empty()) AnnounceChange(directory_);
  if (!why.empty()) {
    log::Info("closing: {}", why);
    Send(connection_.get(), {.kind = Kind::kFailed}, why);
  }
  connection_ = UniqueFd();

  for (Attribute* attribute : {&level_, &power_})
    attribute->left_at = sysfs::ReadNumber(attribute->real.get());
  const bool dark = level_.left_at == 0 || power_.left_at.value_or(0) != 0;
  const bool waits = dark && (level_.unfinished() || power_.unfinished());
  finish_.Set(Now() + Millis(waits ? view_.min_off_ms : 0));
}

// A writer was told that all was well, and its write may be the one that lights the screen. The
// daemon may be dead, so this is the one time that the gate writes to the hardware.
void Gate::Finish() {
  if (power_.value != 0) FinishWrite(power_, "bl_power", power_.value);
  FinishWrite(level_, "brightness", view_.scale.Real(static_cast<uint32_t>(level_.value)));
  if (power_.value == 0) FinishWrite(power_, "bl_power", 0);
  done_ = true;
  on_done_();
}

void Gate::FinishWrite(const Attribute& attribute, const char* name, uint64_t value) const {
  // Whoever has written since had the later word.
  if (!attribute.unfinished() || !attribute.left_at ||
      sysfs::ReadNumber(attribute.real.get()) != attribute.left_at) {
    return;
  }
  Guarded(
      [&] { sysfs::Write(directory_ + "/" + name, std::to_string(value), attribute.real.get()); });
}

}  // namespace panelguard::gate
