#include "lib/base/error.h"
#include "lib/light/direct/direct_light.h"
#include "lib/plan/rules.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

// Typed in from the datasheets, so that a slip in the database or in lib/ cannot hide here too.
struct Datasheet {
  const char* panel;
  int64_t min_hz, max_hz;
  uint64_t low_duty_below_hz;
  int off_ms, supply_to_light_ms, light_off_to_supply_off_ms, between_lines_ms;
};

constexpr Datasheet kDatasheets[] = {{"B133XW01-V7", 100, 20000, 0, 500, 200, 200, 10},
                                     {"B156HW01-V5", 100, 20000, 0, 400, 200, 200, 10},
                                     {"B133HAN03.0", 200, 10000, 0, 500, 250, 10, 10},
                                     {"B140XTT01.1", 200, 10000, 1000, 500, 250, 10, 10}};

// A board that refuses what the kernel refuses, and checks every write against the datasheet.
struct Board {
  void Write(Line line, uint64_t value) {
    const Lines next = After(lines, {line, value});
    if (line >= Line::kPwmEnable) {
      EXPECT_TRUE(next.period_ns > 0 && next.duty_ns <= next.period_ns) << "EINVAL";
      EXPECT_FALSE(line == Line::kPolarity && lines.pwm_enabled) << "EBUSY";
    }
    CheckOrder(next);
    if (next.lit()) CheckPwm(next);
    if (lines.lit() && !next.lit()) ++blinks;
    if (next.supply != lines.supply) supply_at = time.now();
    if (next.enable != lines.enable) enable_at = time.now();
    if (next.pulsing() != lines.pulsing()) pwm_at = time.now();
    lines = next;
  }

  void CheckOrder(const Lines& next) const {
    const auto since = [&](TimePoint then) { return (time.now() - then) / Millis(1); };
    EXPECT_FALSE(next.supply == false && (next.pulsing() || next.enable == true));
    EXPECT_FALSE(next.enable == true && !next.pulsing());
    if (next.supply > lines.supply) {
      EXPECT_GE(since(supply_at), sheet.off_ms);
    }
    if (next.supply < lines.supply) {
      // Better that than full brightness all night.
      const bool would_light_in_sleep = asleep && lines.inverted && !lines.enable;
      EXPECT_TRUE(!video || would_light_in_sleep);
      EXPECT_GE(since(pwm_at), sheet.light_off_to_supply_off_ms);
    }
    if (next.pulsing() && !lines.pulsing() && lines.supply) {
      EXPECT_GE(since(supply_at), sheet.supply_to_light_ms);
    }
    if (next.enable > lines.enable) {
      EXPECT_GE(since(pwm_at), sheet.between_lines_ms);
    }
    if (!next.pulsing() && lines.pulsing() && lines.enable) {
      EXPECT_GE(since(enable_at), sheet.between_lines_ms);
    }
  }

  void CheckPwm(const Lines& next) const {
    const auto period = static_cast<int64_t>(next.period_ns);
    EXPECT_TRUE(period * sheet.min_hz <= 1'000'000'000 && period * sheet.max_hz >= 1'000'000'000)
        << period;
    const uint64_t min_percent = next.period_ns * sheet.low_duty_below_hz > 1'000'000'000 ? 1 : 5;
    EXPECT_GE(next.duty_ns * 100, next.period_ns * min_percent);
  }

  Datasheet sheet;
  Lines lines{.supply = false, .enable = false};
  FakeClock time;
  TimePoint supply_at = time.now();  // The worst case: it went off just before the daemon started.
  TimePoint enable_at;
  TimePoint pwm_at;
  std::optional<Rail> rail;
  std::set<Line> written;
  bool video = false;
  bool asleep = false;
  bool supply_stuck = false;
  int writes_until_failure = -1;
  int blinks = 0;
};

class BoardPort : public DrivePort {
 public:
  explicit BoardPort(Board& board) : board_(board) {}

  DriveReading Read() override {
    return {
        .lines = board_.lines, .rail = board_.rail, .written = std::exchange(board_.written, {})};
  }
  bool Confirm(Line /*line*/) override { return false; }
  std::optional<Pulse> ReadRealPulse(const Pulse& /*requested*/) override { return {}; }
  bool ReadSignalsActive() override { return board_.video; }
  void Write(Line line, uint64_t value) override {
    if (board_.writes_until_failure-- == 0) throw IoError("interrupted");
    if (line != Line::kSupply || !board_.supply_stuck) board_.Write(line, value);
  }

 private:
  Board& board_;
};

struct Kiosk {
  explicit Kiosk(const Datasheet& sheet, bool inverted = false)
      : board{sheet},
        settings(SettingsWith(std::string("[panel.eDP-1.drive]\npwm_device = 'pwm'\npolarity = ") +
                              (inverted ? "'inversed'" : "'normal'"))),
        facts(Laptop(sheet.panel, settings)),
        rules(DirectRulesOf(MakePlan(facts, settings), facts.config)) {}

  void Start() {
    board.asleep = false;
    light = std::make_unique<DirectLight>(port, board.time.clock(), rules, 5000, off);
    light->Run();
  }

  void SetPower(bool on) {
    off = !on;
    light->SetPower(on);
  }

  void SetAsleep(bool asleep) {
    board.asleep = asleep;
    asleep ? light->Sleep() : light->Wake();
  }

  void SetFrequency(int64_t hz) {
    facts.requested_hz = static_cast<uint32_t>(hz);
    rules = DirectRulesOf(MakePlan(facts, settings), facts.config);
    light->Configure(rules);
    light->Retry();
  }

  void Pass(int64_t ms) { board.time.Pass(Millis(ms), *light); }

  Board board;
  BoardPort port{board};
  Settings settings;
  PanelFacts facts;
  DirectRules rules;
  bool off = false;
  std::unique_ptr<DirectLight> light;
};

void DoSomething(Kiosk& kiosk) {
  const Datasheet& sheet = kiosk.board.sheet;
  const LevelRange range = kiosk.rules.range;
  const std::function<void()> actions[] = {
      [&] { kiosk.SetPower(true); },
      [&] { kiosk.SetPower(Draw(0, 1) == 1); },
      [&] { kiosk.SetFrequency(Draw(sheet.min_hz, sheet.max_hz)); },
      [&] {
        kiosk.SetFrequency(std::array<int64_t, 4>{sheet.min_hz, 999, 1000, sheet.max_hz}.at(
            static_cast<size_t>(Draw(0, 3))));
      },
      [&] { kiosk.light->SetLevel(static_cast<uint32_t>(Draw(range.min, range.max))); },
      [&] { kiosk.light->SetLevel(Draw(0, 1) == 0 ? range.min : range.max); },
      [&] { kiosk.Start(); },  // A crash: all but the hardware and the last request is lost.
      [&] { kiosk.board.writes_until_failure = static_cast<int>(Draw(0, 4)); },
      [&] { kiosk.board.video = Draw(0, 3) == 0; },
      [&] { kiosk.SetAsleep(Draw(0, 2) == 0); }};
  actions[Draw(0, std::ssize(actions) - 1)]();
  kiosk.Pass(Draw(0, 1) == 0 ? Draw(0, 15) : Draw(0, 900));
}

TEST(SequenceProperty, NoRequestsCrashesOrSleepsBreakADatasheet) {
  for (const Datasheet& sheet : kDatasheets) {
    SCOPED_TRACE(sheet.panel);
    CheckProperty(150, [&] {
      Kiosk kiosk(sheet, Draw(0, 1) == 1);
      if (Draw(0, 3) == 0) kiosk.board.lines.enable.reset();
      if (Draw(0, 3) == 0) kiosk.board.lines.supply.reset();
      kiosk.Start();
      for (int i = 0; i < 50; ++i) DoSomething(kiosk);
      kiosk.SetAsleep(false);
      kiosk.Pass(3000);
      EXPECT_EQ(kiosk.board.lines.lit(), !kiosk.off);
      EXPECT_FALSE(kiosk.light->state().busy);
      EXPECT_TRUE(kiosk.off || kiosk.board.lines.period_ns == kiosk.rules.period_ns);
    });
  }
}

// B131HW02 V0 has an off time and no other figure.
TEST(SequenceProperty, AnOffTimeAloneIsKept) {
  CheckProperty(50, [] {
    Kiosk kiosk({"B131HW02-V0", 1, 10'000'000, 0, 500, 0, 0, 0});
    kiosk.Start();
    for (int i = 0; i < 50; ++i) {
      Draw(0, 4) == 0 ? kiosk.Start() : kiosk.SetPower(Draw(0, 1) == 1);
      kiosk.Pass(Draw(0, 700));
    }
    kiosk.Pass(500);
    EXPECT_EQ(kiosk.board.lines.supply, !kiosk.off);
  });
}

struct SequenceTest : testing::Test {
  SequenceTest() {
    kiosk.Start();
    kiosk.Pass(1000);
  }

  Kiosk kiosk{kDatasheets[3]};
};

TEST_F(SequenceTest, ARestartOrASmallRetuneDoesNotBlink) {
  kiosk.light->SetLevel(2345);
  kiosk.Start();
  kiosk.SetFrequency(2000);
  kiosk.Pass(1000);
  EXPECT_EQ(kiosk.board.blinks, 0);
  EXPECT_EQ(kiosk.light->state().level, 2345);
}

TEST_F(SequenceTest, ARetuneWithNoLegalStepBetweenGoesThroughTheDark) {
  kiosk.SetFrequency(200);
  kiosk.light->SetLevel(500);
  kiosk.SetFrequency(10000);
  kiosk.Pass(30);
  EXPECT_EQ(kiosk.board.blinks, 1);
  EXPECT_TRUE(kiosk.board.lines.lit());
}

TEST(Sequence, WithoutASupplySwitchTheLightIsHeldHoweverSoonOnFollowsOff) {
  Kiosk kiosk(kDatasheets[3]);
  kiosk.board.lines.supply.reset();
  kiosk.Start();
  kiosk.Pass(1000);
  kiosk.SetPower(false);
  kiosk.SetPower(true);
  kiosk.Pass(499);
  EXPECT_FALSE(kiosk.board.lines.lit());
  kiosk.Pass(1);
  EXPECT_TRUE(kiosk.board.lines.lit());
}

TEST(Sequence, AnInvertedChannelIsHeldDarkBeforeTheSupplyComes) {
  Kiosk kiosk(kDatasheets[3], true);
  kiosk.Start();
  EXPECT_THAT(kiosk.board.lines, testing::FieldsAre(false, false, true, true, 1'000'000, 0));
}

TEST_F(SequenceTest, TheSupplyStaysOnUnderVideoAndSaysWhy) {
  kiosk.board.video = true;
  kiosk.SetPower(false);
  kiosk.Pass(5000);
  EXPECT_EQ(kiosk.board.lines.supply, true);
  EXPECT_TRUE(kiosk.light->state().drive.supply_on_for_video);
}

TEST_F(SequenceTest, VideoToAnUnpoweredPanelBringsTheSupplyBack) {
  kiosk.SetPower(false);
  kiosk.Pass(100);
  kiosk.board.video = true;
  kiosk.Pass(1000);
  EXPECT_EQ(kiosk.board.lines.supply, true);
  EXPECT_FALSE(kiosk.board.lines.lit());
  EXPECT_EQ(kiosk.light->TakeEvents().violations.size(), 1);
}

TEST_F(SequenceTest, ASupplyThatDoesNotReadBackStopsTheSequence) {
  kiosk.SetPower(false);
  kiosk.Pass(1000);
  kiosk.board.supply_stuck = true;
  kiosk.SetPower(true);
  kiosk.Pass(10'000);
  EXPECT_FALSE(kiosk.board.lines.pulsing());
  EXPECT_THAT(kiosk.light->state().fault, HasSubstr("does not read back"));
}

TEST_F(SequenceTest, AStrayDutyOrPeriodIsPutRightWithoutABlink) {
  const Lines before = kiosk.board.lines;
  for (const Step stray : {Step{Line::kDuty, 2000}, Step{Line::kPeriod, 20'000'000}}) {
    kiosk.board.lines = After(before, stray);
    kiosk.light->Run();
    EXPECT_EQ(kiosk.board.lines, before);
  }
  EXPECT_THAT(kiosk.light->TakeEvents().violations,
              testing::ElementsAre(testing::FieldsAre("duty", HasSubstr("2000 ns")),
                                   testing::FieldsAre("frequency", HasSubstr("20000000 ns"))));
  EXPECT_EQ(kiosk.board.blinks, 0);
}

TEST_F(SequenceTest, ASupplySwitchedOnAndOffBetweenTwoLooksGetsItsWholeOffTime) {
  kiosk.SetPower(false);
  kiosk.Pass(900);
  kiosk.board.written = {Line::kSupply};
  kiosk.board.supply_at = kiosk.board.time.now();
  kiosk.SetPower(true);
  kiosk.Pass(1000);
  EXPECT_TRUE(kiosk.board.lines.lit());
}

TEST(Sequence, APwmThatAnotherProgramStartsTooSoonIsStopped) {
  Kiosk kiosk(kDatasheets[3]);
  kiosk.board.lines.enable.reset();
  kiosk.Start();
  kiosk.Pass(510);
  kiosk.board.lines = {
      .supply = true, .pwm_enabled = true, .period_ns = 1'000'000, .duty_ns = 500'000};
  kiosk.light->Run();
  EXPECT_FALSE(kiosk.board.lines.lit());
  kiosk.Pass(250);
  EXPECT_TRUE(kiosk.board.lines.lit());
}

TEST_F(SequenceTest, ARegulatorThatStaysOffStopsTheSequence) {
  kiosk.SetPower(false);
  kiosk.Pass(1000);
  kiosk.board.rail = Rail{.on = false};
  kiosk.SetPower(true);
  kiosk.Pass(10'000);
  EXPECT_FALSE(kiosk.board.lines.pulsing());
  EXPECT_THAT(kiosk.light->state().fault, HasSubstr("its regulator is off"));
}

TEST(Sequence, OnlyARunningChannelHasAPolarityToKeep) {
  for (const bool running : {false, true}) {
    Kiosk kiosk(kDatasheets[3]);
    kiosk.rules.inverted.reset();
    kiosk.board.lines = {.pwm_enabled = running, .inverted = true, .period_ns = 1'000'000};
    kiosk.Start();
    kiosk.Pass(1000);
    EXPECT_TRUE(kiosk.board.lines.lit());
    EXPECT_EQ(kiosk.board.lines.inverted, running);
    EXPECT_EQ(kiosk.light->state().drive.may_light_in_sleep, running);
  }
}

}  // namespace
}  // namespace panelguard
