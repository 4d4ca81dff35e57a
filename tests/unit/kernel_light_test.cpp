#include "tests/unit/fake_backlight.h"

namespace panelguard {
namespace {

struct KernelLightTest : testing::Test, KernelStack {
  KernelLightTest() : KernelStack({.blanking = Blanking::kKnown}) { Outside(100); }
};

TEST_F(KernelLightTest, AdoptsALegalLevelAndCorrectsAnIllegalOneOnce) {
  Outside(50);
  EXPECT_EQ(light->state().level, 50);
  Outside(2);
  EXPECT_THAT(device.writes, ElementsAre(13));
  EXPECT_EQ(light->TakeEvents().corrections, 1);
  EXPECT_EQ(light->due(), std::nullopt);
}

TEST_F(KernelLightTest, OnlyReportsWhenNotEnforcing) {
  rules.enforce = false;
  light->Configure(rules);
  Outside(2);
  EXPECT_THAT(device.writes, IsEmpty());
  EXPECT_EQ(light->TakeEvents().violations.size(), 1);
}

TEST_F(KernelLightTest, RetriesARefusedWriteThoughTheFileLooksRight) {
  device.refusals = 2;
  Outside(2);
  EXPECT_EQ(light->state().fault, "refused");
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(13, 13, 13));
  EXPECT_EQ(light->state().fault, "");
}

TEST_F(KernelLightTest, GivesUpUntilAskedToRetry) {
  device.refusals = 1000;
  Outside(2);
  Pass(3'600'000);
  EXPECT_EQ(device.writes.size(), 7);
  device.refusals = 0;
  light->Retry();
  EXPECT_EQ(light->state().fault, "");
}

TEST_F(KernelLightTest, HoldsAPowerOnFromAnyonesPowerOff) {
  Blank(true);
  Pass(200);
  light->SetPower(true);
  Pass(299);
  EXPECT_TRUE(device.blanked && light->state().busy);
  Pass(1);
  EXPECT_FALSE(device.blanked || light->state().busy);
  EXPECT_THAT(light->TakeEvents().violations, IsEmpty());
}

TEST_F(KernelLightTest, KeepsAPowerOnThatCameBeforeTheFilesCouldBeRead) {
  controller->SetPower(false);
  device.readable = false;
  Restart();
  EXPECT_TRUE(light->state().switched_off);
  light->SetPower(true);
  EXPECT_TRUE(light->AtRest());
  device.readable = true;
  light->Run();
  Pass(500);
  EXPECT_TRUE(device.lit());
}

TEST_F(KernelLightTest, IsNotAtRestUntilARefusedPowerOnIsGivenUp) {
  light->SetPower(false);
  light->SetPower(true);
  light->SetLevel(50);
  device.refusals = 100;
  Pass(600);
  EXPECT_FALSE(light->AtRest());
  Pass(4000);
  EXPECT_TRUE(light->AtRest());
}

TEST_F(KernelLightTest, ALaterPowerOffCancelsAHeldPowerOn) {
  light->SetPower(false);
  light->SetPower(true);
  light->SetPower(false);
  Pass(1000);
  EXPECT_TRUE(device.blanked);
}

TEST_F(KernelLightTest, ReportsAnEarlyPowerOnWithoutBlinking) {
  light->SetPower(false);
  Pass(100);
  Blank(false);
  Pass(1000);
  EXPECT_FALSE(device.blanked || light->state().switched_off);
  EXPECT_THAT(light->TakeEvents().violations,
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
  rules.quirks.blanking = Blanking::kAssumed;
  light->Configure(rules);
  Blank(true);
  Outside(2);
  EXPECT_EQ(device.level, 13);
}

TEST_F(KernelLightTest, AResumeWaitsForTheModesetAndBlamesNobody) {
  device.blanked = true;
  light->Wake();
  Pass(100);
  EXPECT_THAT(device.writes, IsEmpty());
  device.blanked = false;
  controller->Run();
  EXPECT_THAT(light->TakeEvents().violations, IsEmpty());

  device.blanked = true;
  light->Wake();
  device.blanked = false;
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(100, 100));
}

TEST_F(KernelLightTest, PowerOnLeavesNoZeroBehind) {
  rules.keeps_zero = true;
  light->Configure(rules);
  Outside(0);
  controller->SetPower(true);
  Pass(500);
  EXPECT_EQ(device.level, 100);
}

TEST_F(KernelLightTest, RaisingAZeroThatIsOffWaitsLikeAPowerOn) {
  rules.quirks.zero_is_off = rules.keeps_zero = true;
  light->Configure(rules);
  Outside(0);
  EXPECT_EQ(controller->SetLevel(80), 80);
  Pass(499);
  EXPECT_EQ(device.level, 0);
  Pass(1);
  EXPECT_EQ(device.level, 80);
}

TEST_F(KernelLightTest, SwitchesOffByZeroWhereThatIsTheOnlyWay) {
  rules.quirks.blanking = Blanking::kNone;
  light->Configure(rules);
  EXPECT_THROW(light->SetPower(false), UnsupportedError);
  rules.quirks.zero_is_off = rules.keeps_zero = true;
  light->Configure(rules);
  light->SetPower(false);
  light->SetPower(true);
  Pass(500);
  EXPECT_THAT(device.writes, ElementsAre(0, 100));
}

TEST_F(KernelLightTest, ALateSystemdBacklightIsUndoneOnce) {
  SetRange({1, 255});
  saved_state.level = {5, 255};
  Restart(true);
  Outside(255 / 20);
  EXPECT_EQ(device.level, 5);
  Outside(255 / 20);
  EXPECT_EQ(device.level, 255 / 20);
}

}  // namespace
}  // namespace panelguard
