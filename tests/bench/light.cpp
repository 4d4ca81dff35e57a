// Plays a table of "seconds lux" rows to the ambient logic, and to a plain band for comparison.
// Exits 1 unless it makes under half the band's changes while keeping near its curve.

#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <vector>

#include "lib/auto/ambient.h"
#include "lib/base/text.h"

namespace panelguard::automation {
namespace {

constexpr Millis kTick{100};
constexpr Millis kPoll{1000};  // As the service polls a sensor, and fades.
constexpr Millis kFade{1000};

struct Sample {
  TimePoint at;
  double lux;
};

// Follows the same curve whenever the light has been more than 10% away for 2 s.
class PlainBand {
 public:
  void Read(double lux, TimePoint now) {
    lux_ = lux;
    if (anchor_lux_ && std::abs(lux - *anchor_lux_) <= *anchor_lux_ / 10) {
      due_ = TimePoint::max();
    } else {
      due_ = std::min(due_, now + Millis(2000));
    }
  }

  void Run(TimePoint now) {
    if (now < due_) return;
    anchor_lux_ = lux_;
    due_ = TimePoint::max();
  }

  std::optional<double> percent() const {
    return anchor_lux_ ? std::optional(LightCurve().PercentAt(*anchor_lux_)) : std::nullopt;
  }

 private:
  double lux_ = 0;
  std::optional<double> anchor_lux_;
  TimePoint due_ = TimePoint::max();
};

struct Score {
  int changes = 0;  // Of the whole percent, so that the band is not charged for invisible ones.
  double near_percent = 0;
};

// Each row holds until the next. A change counts as made only when its fade is over.
Score Play(const std::vector<Sample>& samples, auto follower) {
  Score score;
  double ticks = 0;
  double near_ticks = 0;
  double target = -100;
  double shown = target;
  TimePoint shown_at;
  for (size_t i = 0; i + 1 < samples.size(); ++i) {
    const double ideal = LightCurve().PercentAt(samples[i].lux);
    for (TimePoint now = samples[i].at; now < samples[i + 1].at; now += kTick) {
      // Half a poll late, as a reading is on average.
      if ((now - samples[i].at) % kPoll == kPoll / 2) follower.Read(samples[i].lux, now);
      follower.Run(now);
      if (const double percent = std::round(follower.percent().value_or(target));
          percent != target) {
        ++score.changes;
        target = percent;
        shown_at = now + kFade;
      }
      if (now >= shown_at) shown = target;
      ++ticks;
      if (std::abs(shown - ideal) <= 10) ++near_ticks;
    }
  }
  score.near_percent = 100 * near_ticks / ticks;
  return score;
}

// Empty unless every row after the heading is two numbers, in the order of time.
std::vector<Sample> ReadTable(const char* path) {
  std::vector<Sample> samples;
  std::ifstream table(path);
  std::string line;
  std::getline(table, line);
  while (std::getline(table, line)) {
    const auto cells = Split(line, "\t \r");
    const auto seconds = cells.size() == 2 ? ParseDecimal(cells[0]) : std::nullopt;
    const auto lux = cells.size() == 2 ? ParseDecimal(cells[1]) : std::nullopt;
    if (!seconds || !lux) return {};
    const TimePoint at(Millis(std::llround(*seconds * 1000)));
    if (!samples.empty() && at < samples.back().at + kPoll) return {};
    samples.push_back({at, *lux});
  }
  return samples;
}

int Main(const char* path) {
  const std::vector<Sample> samples = ReadTable(path);
  if (samples.size() < 2) {
    fmt::print(stderr,
               "Usage: light TABLE, with a heading and then rows of seconds and lux, "
               "a second or more apart\n");
    return 2;
  }
  const Score ours = Play(samples, Ambient());
  const Score band = Play(samples, PlainBand());
  for (const auto& [name, score] : {std::pair("panelguard-auto", ours), {"plain band", band}}) {
    fmt::print("{:<16} {:>6} changes, within 10 points of the curve {:.1f}% of the time\n", name,
               score.changes, score.near_percent);
  }
  return 2 * ours.changes < band.changes && ours.near_percent >= 95 ? 0 : 1;
}

}  // namespace
}  // namespace panelguard::automation

int main(int argc, char** argv) { return panelguard::automation::Main(argc == 2 ? argv[1] : ""); }
