#include "daemon/panel_log.h"

#include <algorithm>

#include "system/log.h"

namespace panelguard {
namespace {

std::string Summary(const Status& status) {
  const std::string panel =
      fmt::format("{}, match {}: {}", status.model.empty() ? "unidentified" : status.model,
                  status.match, status.match_reason);
  if (status.backlight.empty()) return panel + "; no backlight: " + status.backlight_reason;
  return fmt::format("{}; {}, levels {} to {} of {}", panel, status.backlight,
                     status.min_brightness, status.max_brightness, status.full_brightness);
}

}  // namespace

void PanelLog::Update(const Status& status) {
  if (std::string summary = Summary(status); summary != summary_) {
    log::Info("{}: {}", status.connector, summary);
    summary_ = std::move(summary);
  }
  if (status.gate == "on" && !gated_) log::Info("{}: the gate is on", status.connector);
  gated_ = status.gate == "on";
  if (status.fault.empty() != fault_.empty()) {
    status.fault.empty() ? log::Info("{}: the fault has cleared", status.connector)
                         : log::Error("{}: {}", status.connector, status.fault);
  }
  fault_ = status.fault;
  for (const std::string& note : status.notes) {
    if (std::ranges::count(notes_, note) == 0) log::Info("{}: {}", status.connector, note);
  }
  notes_ = status.notes;
}

void PanelLog::Report(const std::string& connector, const Violation& violation, TimePoint now) {
  constexpr std::chrono::seconds kQuiet{30};
  constexpr uint64_t kFight = 10;
  Episode& episode = episodes_[violation.kind];
  if (now - episode.last > kQuiet) episode.count = 0;
  episode.last = now;
  if (++episode.count == 1) log::Warn("{}: {}", connector, violation.detail);
  if (episode.count == kFight) {
    log::Warn("{}: another program keeps breaking the {} limit; no more is logged until it stops",
              connector, violation.kind);
  }
}

}  // namespace panelguard
