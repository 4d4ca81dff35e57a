#include "lib/light/kernel/kernel_light.h"

#include "lib/base/error.h"
#include "lib/light/dimmer.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

// What the backlight class does with writes, including keeping a level that the driver refused.
struct Device {
  uint32_t level = 100;
  bool blanked = false;
  bool connector_on = true;
  int refusals = 0;
  uint32_t rounds_to = 1;
  std::vector<uint32_t> writes;
};

class FakePort : public BacklightPort {
 public:
  explicit FakePort(Device& device) : device_(device) {}

  std::optional<uint32_t> ReadLevel() override { return device_.level; }
  std::optional<bool> ReadBlanked() override { return device_.blanked; }
  bool ReadConnectorOn() override { return device_.connector_on; }
  void WriteBlanked(bool blanked) override { device_.blanked = blanked; }
  void WriteLevel(uint32_t level) override {
    device_.level = level - level % device_.rounds_to;
    device_.writes.push_back(level);
    if (device_.refusals-- > 0) throw IoError("refused");
  }

 private:
  Device& device_;
};

struct KernelLightTest : testing::Test {
  void Outside(uint32_t level) {
    device.level = level;
    dimmer.Run();
    light.OnLevelWrite();  // inotify tells of the same write, and of our own.
  }

  void Blank(bool blanked) {
    device.blanked = blanked;
    light.OnBlankWrite();
  }

  void Pass(int ms) {
    time.Pass(
        Millis(ms), [&] { return dimmer.due(); }, [&] { dimmer.Run(); });
  }

  Device device;
  FakeClock time;
  KernelRules rules{.range = {13, 255},

                    .max_level = 255,
                    .blanking = Blanking::kKnown,
                    .min_off = Millis(500)};
  Scale scale{DutyCurve::Linear(255, Mapping::kBound), rules.range};
  KernelLight light{std::make_unique<FakePort>(device), time.clock(), rules, false};
  Dimmer dimmer{light, scale, time.clock()};
};

TEST_F(KernelLightTest, AdoptsALegalLevelAndCorrectsAnIllegalOneOnce) {
  Outside(50);
  EXPECT_EQ(light.state().level, 50);
  Outside(2);
  EXPECT_THAT(device.writes, ElementsAre(13));
  EXPECT_EQ(light.TakeEvents().corrections, 1);
  EXPECT_EQ(light.due(), std::nullopt);
}

TEST_F(KernelLightTest, OnlyReportsWhenNotEnforcing) {
  rules.enforce = false;
  light.Configure(rules);
  Outside(2);
  EXPECT_THAT(device.writes, IsEmpty());
  EXPECT_EQ(light.TakeEvents().violations.size(), 1);
}

TEST_F(KernelLightTest, AWriterThatAnswersEachCorrectionIsSlowedAndNamed) {
  for (const int answer_ms : {1, 20, 60}) {
    device.writes.clear();
    for (int ms = 0; ms < 10'000; ms += answer_ms) {
      if (device.level != 1) Outside(1);
      Pass(answer_ms);
    }
    EXPECT_THAT(device.writes.size(), testing::AllOf(testing::Ge(40), testing::Le(110)))
        << answer_ms;
    EXPECT_THAT(light.state().note, HasSubstr("gate on"));
    Pass(300);
    EXPECT_EQ(device.level, 13);
    Pass(60'000);
    EXPECT_EQ(light.state().note, "");
  }
}

TEST_F(KernelLightTest, AHeldKeyOrAFadeIsCorrectedInFull) {
  for (const int period_ms : {4, 8, 16, 33, 66, 200}) {
    for (const uint32_t levels : {1U, 5U}) {
      int illegal_ms = 0;
      for (int ms = 0; ms < 5000; ++ms) {
        if (ms % period_ms == 0) Outside(1 + static_cast<uint32_t>(ms / period_ms) % levels);
        illegal_ms += device.level < 13 ? 1 : 0;
        Pass(1);
      }
      EXPECT_LE(illegal_ms, 2 * period_ms) << "one look at whether it waits for us, and no more";
      EXPECT_EQ(light.state().note, "");
      Pass(2000);
    }
  }
}

TEST_F(KernelLightTest, AKeyThatCameDownThroughLegalLevelsIsNeverKeptWaiting) {
  for (int step = 0; step < 150; ++step) {
    Outside(static_cast<uint32_t>(std::max(90 - 12 * step, 1)));
    ASSERT_GE(device.level, 13) << step;
    Pass(33);
  }
}

TEST_F(KernelLightTest, AFightIsSlowedThoughLegalLevelsCameBeforeIt) {
  const auto corrections_in_a_fight = [&](int ms) {
    device.writes.clear();
    for (; ms > 0; ms -= 5) {
      if (device.level != 1) Outside(1);
      Pass(5);
    }
    return device.writes.size();
  };
  Outside(50);
  EXPECT_LE(corrections_in_a_fight(3000), 40);

  Pass(2000);
  for (const uint32_t level : {60U, 40U, 20U}) Outside(level);
  EXPECT_GE(corrections_in_a_fight(5000), 990) << "it passes for a fade at first";
  EXPECT_LE(corrections_in_a_fight(3000), 30);
  EXPECT_THAT(light.state().note, HasSubstr("gate on"));
}

TEST_F(KernelLightTest, ALevelThatReadsBackRoundedIsNotCorrectedForEver) {
  rules.rounds_levels = true;
  light.Configure(rules);
  device.rounds_to = 4;
  Outside(2);
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(13));
  EXPECT_EQ(light.state().level, 13);
}

TEST_F(KernelLightTest, AStepDuringAFadeGoesItsOwnWay) {
  dimmer.FadeTo(100, Millis(1000));
  Pass(100);
  const uint32_t before = device.level;
  EXPECT_LT(dimmer.Move(-5, 1), before);
}

TEST_F(KernelLightTest, RetriesARefusedWriteThoughTheFileLooksRight) {
  device.refusals = 2;
  Outside(2);
  EXPECT_EQ(light.state().fault, "refused");
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(13, 13, 13));
  EXPECT_EQ(light.state().fault, "");
}

TEST_F(KernelLightTest, GivesUpUntilAskedToRetry) {
  device.refusals = 1000;
  Outside(2);
  Pass(3'600'000);
  EXPECT_EQ(device.writes.size(), 7);
  device.refusals = 0;
  light.Retry();
  EXPECT_EQ(light.state().fault, "");
}

TEST_F(KernelLightTest, HoldsAPowerOnFromAnyonesPowerOff) {
  Blank(true);
  Pass(200);
  light.SetPower(true);
  Pass(299);
  EXPECT_TRUE(device.blanked && light.state().busy);
  Pass(1);
  EXPECT_FALSE(device.blanked || light.state().busy);
  EXPECT_THAT(light.TakeEvents().violations, IsEmpty());
}

TEST_F(KernelLightTest, ALaterPowerOffCancelsAHeldPowerOn) {
  light.SetPower(false);
  light.SetPower(true);
  light.SetPower(false);
  Pass(1000);
  EXPECT_TRUE(device.blanked);
}

TEST_F(KernelLightTest, ReportsAnEarlyPowerOnWithoutBlinking) {
  light.SetPower(false);
  Pass(100);
  Blank(false);
  Pass(1000);
  EXPECT_FALSE(device.blanked || light.state().switched_off);
  EXPECT_THAT(light.TakeEvents().violations,
              ElementsAre(testing::FieldsAre("power_off", HasSubstr("after 100 ms"))));
}

TEST_F(KernelLightTest, WritesNothingInTheDarkButCatchesASilentUnblank) {
  Blank(true);
  Outside(2);
  Pass(5000);
  EXPECT_THAT(device.writes, IsEmpty());
  device.blanked = false;
  Pass(1000);
  EXPECT_EQ(device.level, 13);
}

TEST_F(KernelLightTest, KeepsTheFloorWhereBlankingIsOnlyAssumed) {
  rules.blanking = Blanking::kAssumed;
  light.Configure(rules);
  Blank(true);
  Outside(2);
  EXPECT_EQ(device.level, 13);
}

TEST_F(KernelLightTest, AResumeWaitsForTheModesetAndBlamesNobody) {
  device.blanked = true;
  light.Wake();
  Pass(100);
  EXPECT_THAT(device.writes, IsEmpty());
  device.blanked = false;
  dimmer.Run();
  EXPECT_THAT(light.TakeEvents().violations, IsEmpty());

  device.blanked = true;
  light.Wake();
  device.blanked = false;
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(100, 100));
}

TEST_F(KernelLightTest, PowerOnLeavesNoZeroBehind) {
  rules.keeps_zero = true;
  light.Configure(rules);
  Outside(0);
  light.SetPower(true);
  Pass(500);
  EXPECT_EQ(device.level, 100);
}

TEST_F(KernelLightTest, RaisingAZeroThatIsOffWaitsLikeAPowerOn) {
  rules.zero_is_off = rules.keeps_zero = true;
  light.Configure(rules);
  Outside(0);
  EXPECT_EQ(dimmer.SetLevel(80), 80);
  Pass(499);
  EXPECT_EQ(device.level, 0);
  Pass(1);
  EXPECT_EQ(device.level, 80);
}

TEST_F(KernelLightTest, SwitchesOffByZeroWhereThatIsTheOnlyWay) {
  rules.blanking = Blanking::kNone;
  light.Configure(rules);
  EXPECT_THROW(light.SetPower(false), UnsupportedError);
  rules.zero_is_off = rules.keeps_zero = true;
  light.Configure(rules);
  light.SetPower(false);
  light.SetPower(true);
  Pass(500);
  EXPECT_THAT(device.writes, ElementsAre(0, 100));
}

TEST_F(KernelLightTest, AFadeRisesInRangeAndEndsOnTime) {
  EXPECT_EQ(dimmer.FadeTo(100, Millis(300)), 255);
  Pass(299);
  EXPECT_TRUE(dimmer.fading());
  Pass(1);
  EXPECT_EQ(device.level, 255);
  EXPECT_TRUE(std::ranges::is_sorted(device.writes));
  EXPECT_GT(device.writes.size(), 10);
  EXPECT_EQ(dimmer.due(), std::nullopt);
}

TEST_F(KernelLightTest, AnEndlessFadeEndsInAMinute) {
  dimmer.FadeTo(-1e300, Millis(UINT32_MAX));
  Pass(60'000);
  EXPECT_FALSE(dimmer.fading());
  EXPECT_EQ(device.level, 13);
}

}  // namespace
}  // namespace panelguard
