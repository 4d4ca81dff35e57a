#include "lib/gate/mount_table.h"
#include "lib/gate/stand_in_text.h"
#include "lib/gate/sysfs_number.h"
#include "lib/gate/use_count.h"
#include "lib/plan/gate_plan.h"
#include "lib/plan/status.h"
#include "tests/unit/fake_backlight.h"

namespace panelguard {
namespace {

TEST(GateScaleTest, IsLegalMonotonicAndReachesEveryLevel) {
  CheckProperty(2000, [] {
    const auto max = static_cast<uint32_t>(Draw(1, Draw(0, 1) == 0 ? 300 : INT32_MAX));
    const auto floor = static_cast<uint32_t>(Draw(1, max));
    const GateScale scale{max, floor, static_cast<uint32_t>(Draw(floor, max))};
    const auto shown = static_cast<uint32_t>(Draw(1, max));
    const auto real = static_cast<uint32_t>(Draw(floor, scale.ceiling));
    EXPECT_EQ(scale.Real(1), floor);
    EXPECT_EQ(scale.Real(max), scale.ceiling);
    EXPECT_LE(scale.Real(shown), scale.Real(std::min(shown + 1, max)));
    EXPECT_EQ(scale.Real(scale.Shown(real)), real);
  });
}

TEST(GateScaleTest, ChangesNothingWithoutALimit) {
  const GateScale scale{255, 1, 255};
  for (uint32_t level = 0; level <= 255; ++level) EXPECT_EQ(scale.Real(level), level);
}

struct GatedLamp : KernelStack {
  GatedLamp() : KernelStack({.blanking = Blanking::kKnown, .zero_is_off = true}, 100) {}

  void Write(const GateWrite& write) const { Feed(write); }
};

struct GatedLightTest : testing::Test, GatedLamp {};

TEST(GatedLightProperty, NoMixOfWritesAndRequestsBreaksALimitOrLosesTheLastWord) {
  CheckProperty(500, [] {
    GatedLamp gated;
    const auto level = [] { return static_cast<uint32_t>(Draw(0, 2) == 0 ? 0 : Draw(1, 255)); };
    for (int64_t steps = Draw(1, 40); steps > 0; --steps) {
      const int64_t kind = Draw(0, 5);
      if (kind == 0) gated.Write({.shown_level = level()});
      if (kind == 1) gated.Write({.blanked = Draw(0, 1) == 1});
      if (kind == 2) gated.Write({level(), Draw(0, 1) == 1});
      if (kind == 3) gated.light->SetLevel(static_cast<uint32_t>(Draw(100, 255)));
      if (kind == 4) gated.light->SetPower(Draw(0, 1) == 1);
      if (kind == 5) gated.Pass(Draw(0, 600));
    }
    gated.Write({1, false});
    gated.Pass(500);
    EXPECT_TRUE(gated.device.lit());
    EXPECT_THAT(gated.light->TakeEvents().violations, IsEmpty());
  });
}

TEST_F(GatedLightTest, HoldsAPowerOnForJustTheMinimumAndShowsItMeanwhile) {
  Write({.shown_level = 0});
  Pass(100);
  Write({.shown_level = 2});
  EXPECT_EQ(light->view().shown_level, 2);
  EXPECT_TRUE(light->view().level_held);
  EXPECT_FALSE(light->AtRest());
  Pass(399);
  EXPECT_EQ(device.level, 0);
  Pass(1);
  EXPECT_EQ(device.level, 101);
  EXPECT_FALSE(light->view().level_held);
}

TEST_F(GatedLightTest, AZeroWrittenToABlankedLightLeavesOurPowerOnStanding) {
  light->SetPower(false);
  light->SetPower(true);
  Write({.shown_level = 0});
  Write({.shown_level = 255});
  Pass(500);
  EXPECT_TRUE(device.lit());
}

TEST_F(GatedLightTest, ALaterOffCancelsAHeldPowerOn) {
  for (const bool blanked : {true, false, true}) Write({.blanked = blanked});
  Pass(1000);
  EXPECT_TRUE(device.blanked);
  Write({.blanked = false});
  Write({.blanked = true});
  Write({.blanked = false});
  light->SetPower(false);
  Pass(1000);
  EXPECT_TRUE(device.blanked);
}

TEST_F(GatedLightTest, ShowsOurOwnLevelBeforeWritingIt) {
  std::optional<uint32_t> real_when_shown;
  light->set_on_view([&](const GateView& view, bool write_follows) {
    if (view.shown_level != 255 || real_when_shown) return;
    real_when_shown = device.level;
    EXPECT_TRUE(write_follows);
  });
  light->SetLevel(255);
  EXPECT_EQ(real_when_shown, 200);
}

TEST_F(GatedLightTest, KeepsTheNumberThatWasWrittenUntilItIsUntrue) {
  Write({.shown_level = 3});  // 2 stands for the same level.
  light->Run();
  EXPECT_EQ(light->view().shown_level, 3);
  rules.range.min = 1;
  light->Configure(rules);
  EXPECT_EQ(light->view().shown_level, 101);
}

TEST_F(GatedLightTest, AZeroThatIsNotOffIsTheFloor) {
  rules.keeps_zero = rules.quirks.zero_is_off = false;
  light->Configure(rules);
  Write({.shown_level = 0});
  EXPECT_EQ(device.level, 100);
  EXPECT_EQ(light->view().shown_level, 0);
}

TEST_F(GatedLightTest, MendsALevelThatWasLeftInTheDarkBeforeLighting) {
  Write({.blanked = true});
  device.level = 2;
  Write({.blanked = false});
  Pass(500);
  EXPECT_TRUE(device.lit());
}

TEST_F(GatedLightTest, ARefusedWriteIsAFaultUntilARetrySucceeds) {
  device.refusals = 2;
  Write({.shown_level = 1});
  EXPECT_EQ(light->state().fault, "refused");
  Pass(1000);
  EXPECT_EQ(device.level, 100);
  EXPECT_EQ(light->state().fault, "");
}

TEST_F(GatedLightTest, AWriteEndsAFade) {
  controller->SetPercent(100, Millis(1000));
  Write({.shown_level = 1});
  Pass(1000);
  EXPECT_EQ(device.level, 100);
}

TEST_F(GatedLightTest, ALevelThatReadsBackRoundedIsNoViolation) {
  rules.range.min = 13;
  rules.quirks.led_class = true;
  device.rounds_to = 4;
  light->Configure(rules);
  Feed(kernel_event::GateChanged{GateState::kUp, ""});
  Write({.shown_level = 1});
  Pass(1000);
  EXPECT_THAT(device.writes, ElementsAre(13));
  EXPECT_THAT(light->TakeEvents().violations, IsEmpty());
  EXPECT_EQ(light->state().gate, GateState::kUp);
}

TEST(GateStatusTest, SaysEnforcedOnlyWhileNothingCanGoRoundIt) {
  const Settings settings = SettingsWith("[panel.eDP-1]\ngate = true");
  PanelFacts facts = Laptop("B133HAN03.0", settings);
  const auto words = [&](GateState gate, const std::string& fault = "") {
    const Status status =
        Describe(facts, MakePlan(facts, settings), {.level = 50, .fault = fault, .gate = gate});
    return status.gate + " " + status.enforcement.at("duty");
  };
  EXPECT_EQ(words(GateState::kUp), "on enforced");
  EXPECT_EQ(words(GateState::kUp, "refused"), "on audited");
  EXPECT_EQ(words(GateState::kBypassed), "on corrected");
  EXPECT_EQ(words(GateState::kStarting), "unavailable corrected");
  if (facts.choice.backlight) facts.choice.backlight->type = "firmware";
  EXPECT_EQ(words(GateState::kUp), "on corrected");
  facts.stored.gate = false;
  EXPECT_EQ(words(GateState::kDown), "off corrected");
}

TEST(SysfsNumberTest, ReadsAsTheKernelDoes) {
  using std::string_view_literals::operator""sv;
  uint64_t number = 0;
  for (const auto text : {"16"sv, "16\n"sv, "+16"sv, "0x10"sv, "020"sv, "16\0x"sv}) {
    EXPECT_EQ(ParseSysfsNumber(text, number), std::errc()) << text;
    EXPECT_EQ(number, 16) << text;
  }
  for (const auto text : {"", "\n", " 1", "1 ", "1\n\n", "-1", "1.5", "08", "0x", "++1", "1\r\n"})
    EXPECT_EQ(ParseSysfsNumber(text, number), std::errc::invalid_argument) << text;
  EXPECT_EQ(ParseSysfsNumber("080", number, true), std::errc());
  EXPECT_EQ(number, 80);
  EXPECT_EQ(ParseSysfsNumber("18446744073709551616", number), std::errc::result_out_of_range);
}

TEST(MountTableTest, TellsWhichOfOurMountsShouldBeReadOnly) {
  const std::vector<MountRow> rows = {
      {22, 1, "/sys", "sysfs", "sysfs", true},
      {90, 22, "/sys/devices/a b/brightness", "fuse.gate", "gate", false},
      {91, 90, "/sys/devices/a b/brightness", "tmpfs", "gate", true},
      {92, 22, "/sys/fs/cgroup", "cgroup2", "cgroup2", false},
      {23, 1, "/host/sys", "sysfs", "sysfs", false},
      {93, 23, "/host/sys/brightness", "fuse.gate", "gate", false},
      {24, 1, "/run", "tmpfs", "tmpfs", false},
      {94, 24, "/run/bound", "fuse.gate", "gate", true}};
  const auto found = MountsOf(rows, "gate");
  ASSERT_EQ(found.size(), 4);
  EXPECT_EQ(found[0].mount.point, "/sys/devices/a b/brightness");
  for (const StackedMount& ours : found) {
    const uint64_t id = ours.mount.id;
    EXPECT_EQ(ours.IsException(), id == 90) << id;
    EXPECT_EQ(ours.ShouldBeReadOnly(std::nullopt), id == 90 || id == 94) << id;
    for (const bool before : {false, true}) EXPECT_EQ(ours.ShouldBeReadOnly(before), before) << id;
  }
}

TEST(UseCountTest, NoNumberOfProgramsThatAreFinishingMakesAFileBusy) {
  UseCount uses;
  for (uint32_t program = 1; program <= 1000; ++program) {
    EXPECT_TRUE(uses.AddOpen(program));
    // A shell reads one byte at a time.
    for (int offset = 0; offset <= 10; ++offset) uses.AddReadOrWrite(program, offset);
  }
  EXPECT_FALSE(uses.busy());
}

TEST(UseCountTest, OneDescriptorThatIsUsedOverAndOverDoes) {
  UseCount uses;
  for (int round = 0; round < 8; ++round) {
    EXPECT_FALSE(uses.busy());
    uses.AddReadOrWrite(1, 0);
    uses.AddReadOrWrite(1, 4);
  }
  EXPECT_TRUE(uses.busy());
}

TEST(UseCountTest, SoDoOpensThatComeBackWhoeverMakesThem) {
  for (const int threads : {1, 8}) {
    UseCount uses;
    for (int round = 0; round < 8; ++round) {
      EXPECT_FALSE(uses.busy());
      EXPECT_TRUE(uses.AddOpen(round % threads));
      EXPECT_FALSE(uses.AddOpen(round % threads)) << "the kernel tries again only once";
    }
    EXPECT_TRUE(uses.busy());
  }
}

TEST(StandInTextTest, FindsTheLastWriteHoweverItWasMade) {
  EXPECT_EQ(LastWrittenLine("255\n", "255\n"), "");
  EXPECT_EQ(LastWrittenLine("255\n", ""), "") << "truncated, and not yet written";
  EXPECT_EQ(LastWrittenLine("", "17"), "17");
  EXPECT_EQ(LastWrittenLine("255\n", "25\n"), "25");
  EXPECT_EQ(LastWrittenLine("255\n", "7\n5\n"), "7") << "written over the start";
  EXPECT_EQ(LastWrittenLine("7\n5\n", "7\n80\n"), "80") << "through a kept descriptor";
  EXPECT_EQ(LastWrittenLine("4\n", "4\n1\n0\n"), "0");
}

}  // namespace
}  // namespace panelguard
