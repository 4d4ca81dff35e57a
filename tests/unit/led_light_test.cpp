#include "tests/unit/fake_backlight.h"

namespace panelguard {
namespace {

struct LedLightTest : testing::Test, KernelStack {
  LedLightTest() : KernelStack({.zero_is_off = true, .led_class = true}) {
    Outside(100);
    light->TakeEvents();
  }
};

TEST_F(LedLightTest, ALevelThatReadsBackRoundedIsNotCorrectedForEver) {
  device.rounds_to = 4;
  Outside(2);
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(13));
  EXPECT_EQ(light->state().level, 13);
}

TEST_F(LedLightTest, ALevelThatRoundsToTheOneBeforeIsNotWrittenForEver) {
  device.rounds_to = 4;
  Outside(12);
  Pass(60'000);
  EXPECT_THAT(device.writes, ElementsAre(13, 13, 13, 13, 13));
  EXPECT_EQ(light->state().level, 13);
  EXPECT_EQ(light->TakeEvents().corrections, 1);
  EXPECT_EQ(light->due(), std::nullopt);
}

TEST_F(LedLightTest, AQueuedLevelIsTheLevelAndIsWrittenAgainUntilItShows) {
  device.hidden_writes = 3;
  for (const uint32_t level : {200U, 50U}) {
    controller->SetLevel(level);
    Pass(10);
    EXPECT_EQ(light->state().level, level);
  }
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(200, 50, 50, 50));
  EXPECT_EQ(device.level, 50);
  EXPECT_FALSE(light->TakeEvents().foreign_level);
}

TEST_F(LedLightTest, AnIllegalLevelIsSeenAgainAfterAQueuedCorrection) {
  device.hidden_writes = 1;
  Outside(2);
  Pass(1000);
  EXPECT_EQ(device.level, 13);
  Outside(2);
  EXPECT_EQ(device.level, 13);
  EXPECT_EQ(light->TakeEvents().corrections, 2);
}

TEST_F(LedLightTest, AnotherProgramsLevelIsNotWrittenOverForAQueuedOne) {
  for (const uint32_t level : {70U, 0U}) {
    device.hidden_writes = 1;
    controller->SetLevel(200);
    Outside(level);
    Pass(1000);
    EXPECT_EQ(device.level, level);
  }
}

TEST_F(LedLightTest, AnotherProgramsWriteOfTheLevelThatShowsStands) {
  device.hidden_writes = 1;
  controller->SetLevel(200);
  Feed(kernel_event::LevelWritten{});
  Pass(10);
  Outside(100);
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(200));
  EXPECT_EQ(light->state().level, 100);
}

TEST_F(LedLightTest, TheNoticesOfTwoWritesOfOursAreNotAnotherPrograms) {
  device.hidden_writes = 2;
  controller->SetLevel(150);
  controller->SetLevel(200);
  Feed(kernel_event::LevelWritten{});
  Feed(kernel_event::LevelWritten{});
  Pass(1000);
  EXPECT_EQ(device.level, 200);
}

TEST_F(LedLightTest, AnIllegalLevelIsSeenAgainThoughNoCorrectionEverShowed) {
  device.hidden_writes = 5;
  Outside(2);
  Pass(5000);
  ASSERT_EQ(device.level, 2);
  Outside(2);
  EXPECT_EQ(device.level, 13);
}

TEST_F(LedLightTest, AStepIsKeptOnHardwareThatRoundsItAway) {
  device.rounds_to = 32;
  Outside(96);
  controller->SetLevel(122);
  Pass(5000);
  EXPECT_EQ(light->state().level, 122);
}

TEST_F(LedLightTest, APowerOffThatShowsLateIsNobodysPowerOn) {
  device.hidden_writes = 1;
  controller->SetPower(false);
  Feed(kernel_event::LevelWritten{});
  device.Change(0, false);
  Pass(1000);
  EXPECT_TRUE(light->state().switched_off);
  EXPECT_THAT(light->TakeEvents().violations, IsEmpty());
}

TEST_F(LedLightTest, APowerOnThatShowsLateIsNobodysPowerOff) {
  controller->SetPower(false);
  Pass(1000);
  device.hidden_writes = 1;
  controller->SetPower(true);
  Feed(kernel_event::LevelWritten{});
  device.Change(100, false);
  Pass(1000);
  EXPECT_TRUE(light->state().lit);
  EXPECT_FALSE(light->TakeEvents().foreign_level);
}

TEST_F(LedLightTest, APowerOffThatNeverShowsIsNotClaimed) {
  device.hidden_writes = 1;
  controller->SetPower(false);
  Pass(1000);
  EXPECT_TRUE(light->state().lit);
  EXPECT_THAT(device.writes, ElementsAre(0));
}

TEST_F(LedLightTest, TheOffTimeAllowsForAQueuedWrite) {
  light->SetPower(false);
  light->SetPower(true);
  EXPECT_EQ(light->view().min_off_ms, 550);
  Pass(549);
  EXPECT_FALSE(device.lit());
  Pass(1);
  EXPECT_TRUE(device.lit());
}

TEST(LedLightProperty, TheFileEndsAtTheHardwaresLevelAndThatIsLegal) {
  CheckProperty(500, [] {
    KernelStack led({.zero_is_off = true, .led_class = true});
    FakeBacklight& device = led.device;
    uint32_t other_programs_level = device.level;
    for (int64_t steps = Draw(1, 30); steps > 0; --steps) {
      const int64_t kind = Draw(0, 5);
      // The kernel hides no write to or from 0.
      if (kind == 0 || !device.lit()) device.hidden_writes = 0;
      if (kind == 0) led.controller->SetPower(Draw(0, 1) == 1);
      if (kind == 1 && device.lit() && device.hidden_writes < 0) {
        led.Pass(1000);
        device.hidden_writes = static_cast<int>(Draw(1, 4));
      }
      if (kind == 2)
        led.controller->SetPercent(static_cast<double>(Draw(1, 100)), Millis(Draw(0, 300)));
      if (kind == 3) {
        device.writes.clear();
        led.Outside(other_programs_level = static_cast<uint32_t>(Draw(1, 20)));
      }
      if (kind == 4) led.Feed(kernel_event::Resume{});
      if (kind == 5) led.Pass(Draw(0, 600));
    }
    led.Pass(15'000);
    EXPECT_EQ(device.level, device.writes.empty() ? other_programs_level : device.writes.back());
    const LightState state = led.light->state();
    EXPECT_EQ(device.level, state.switched_off ? 0 : led.rules.range.Clamp(state.level));
    EXPECT_EQ(led.light->due(), std::nullopt);
  });
}

}  // namespace
}  // namespace panelguard
