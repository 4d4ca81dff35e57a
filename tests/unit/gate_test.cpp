#include "lib/base/error.h"
#include "lib/gate/mount_table.h"
#include "lib/gate/sysfs_number.h"
#include "lib/light/dimmer.h"
#include "lib/light/gated_light.h"
#include "lib/plan/gate_plan.h"
#include "tests/unit/support.h"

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

// Fails the test for each illegal level that shows, and for each short time off.
struct WatchedLamp {
  bool Lit() const { return level > 0 && !blanked; }
  void Change(uint32_t new_level, bool new_blanked) {
    const bool was_lit = Lit();
    level = new_level;
    blanked = new_blanked;
    if (was_lit && !Lit()) off_at = time.now();
    if (!Lit()) return;
    EXPECT_GE(level, 100);
    if (!was_lit) {
      EXPECT_GE(time.now() - off_at, Millis(500));
    }
  }

  FakeClock time;
  uint32_t level = 200;
  bool blanked = false;
  TimePoint off_at;
  int refusals = 0;
};

class WatchedLampPort : public BacklightPort {
 public:
  explicit WatchedLampPort(WatchedLamp& lamp) : lamp_(lamp) {}

  std::optional<uint32_t> ReadLevel() override { return lamp_.level; }
  std::optional<bool> ReadBlanked() override { return lamp_.blanked; }
  bool ReadConnectorOn() override { return true; }
  void WriteBlanked(bool blanked) override { lamp_.Change(lamp_.level, blanked); }
  void WriteLevel(uint32_t level) override {
    if (lamp_.refusals-- > 0) throw IoError("refused");
    lamp_.Change(level, lamp_.blanked);
  }

 private:
  WatchedLamp& lamp_;
};

struct GatedLamp {
  void Wait(int64_t ms) { lamp.time.Pass(Millis(ms), light); }

  WatchedLamp lamp;
  KernelRules rules{.range = {100, 255},
                    .max_level = 255,
                    .keeps_zero = true,
                    .zero_is_off = true,
                    .blanking = Blanking::kKnown,
                    .min_off = Millis(500)};
  GatedLight light{std::make_unique<WatchedLampPort>(lamp), lamp.time.clock(), rules, false};
};

struct GatedLightTest : testing::Test, GatedLamp {};

TEST(GatedLightProperty, NoMixOfWritesAndRequestsBreaksALimitOrLosesTheLastWord) {
  CheckProperty(500, [] {
    GatedLamp gated;
    const auto level = [] { return static_cast<uint32_t>(Draw(0, 2) == 0 ? 0 : Draw(1, 255)); };
    for (int64_t steps = Draw(1, 40); steps > 0; --steps) {
      const int64_t kind = Draw(0, 5);
      if (kind == 0) gated.light.Pass({.shown_level = level()});
      if (kind == 1) gated.light.Pass({.blanked = Draw(0, 1) == 1});
      if (kind == 2) gated.light.Pass({level(), Draw(0, 1) == 1});
      if (kind == 3) gated.light.SetLevel(static_cast<uint32_t>(Draw(100, 255)));
      if (kind == 4) gated.light.SetPower(Draw(0, 1) == 1);
      if (kind == 5) gated.Wait(Draw(0, 600));
    }
    gated.light.Pass({1, false});
    gated.Wait(500);
    EXPECT_TRUE(gated.lamp.Lit());
    EXPECT_THAT(gated.light.TakeEvents().violations, IsEmpty());
  });
}

TEST_F(GatedLightTest, HoldsAPowerOnForJustTheMinimumAndShowsItMeanwhile) {
  light.Pass({.shown_level = 0});
  Wait(100);
  light.Pass({.shown_level = 2});
  EXPECT_EQ(light.view().shown_level, 2);
  EXPECT_TRUE(light.view().level_held);
  EXPECT_FALSE(light.AtRest());
  Wait(399);
  EXPECT_EQ(lamp.level, 0);
  Wait(1);
  EXPECT_EQ(lamp.level, 101);
  EXPECT_FALSE(light.view().level_held);
}

TEST_F(GatedLightTest, ALaterOffCancelsAHeldPowerOn) {
  for (const bool blanked : {true, false, true}) light.Pass({.blanked = blanked});
  Wait(1000);
  EXPECT_TRUE(lamp.blanked);
  light.Pass({.blanked = false});
  light.Pass({.blanked = true});
  light.Pass({.blanked = false});
  light.SetPower(false);
  Wait(1000);
  EXPECT_TRUE(lamp.blanked);
}

TEST_F(GatedLightTest, ShowsOurOwnLevelBeforeWritingIt) {
  std::optional<uint32_t> real_when_shown;
  light.set_on_view([&](const GateView& view, bool unannounced) {
    if (view.shown_level != 255 || real_when_shown) return;
    real_when_shown = lamp.level;
    EXPECT_FALSE(unannounced);
  });
  light.SetLevel(255);
  EXPECT_EQ(real_when_shown, 200);
}

TEST_F(GatedLightTest, KeepsTheNumberThatWasWrittenUntilItIsUntrue) {
  light.Pass({.shown_level = 3});  // 2 stands for the same level.
  light.Run();
  EXPECT_EQ(light.view().shown_level, 3);
  rules.range.min = 1;
  light.Configure(rules);
  EXPECT_EQ(light.view().shown_level, 101);
}

TEST_F(GatedLightTest, AZeroThatIsNotOffIsTheFloor) {
  rules.keeps_zero = rules.zero_is_off = false;
  light.Configure(rules);
  light.Pass({.shown_level = 0});
  EXPECT_EQ(lamp.level, 100);
  EXPECT_EQ(light.view().shown_level, 0);
}

TEST_F(GatedLightTest, MendsALevelThatWasLeftInTheDarkBeforeLighting) {
  light.Pass({.blanked = true});
  lamp.level = 2;
  light.Pass({.blanked = false});
  Wait(500);
  EXPECT_TRUE(lamp.Lit());
}

TEST_F(GatedLightTest, ARefusedWriteIsAFaultUntilARetrySucceeds) {
  lamp.refusals = 2;
  light.Pass({.shown_level = 1});
  EXPECT_EQ(light.state().fault, "refused");
  Wait(1000);
  EXPECT_EQ(lamp.level, 100);
  EXPECT_EQ(light.state().fault, "");
}

TEST_F(GatedLightTest, AWriteEndsAFade) {
  const Scale scale{DutyCurve::Linear(255, Mapping::kBound), rules.range};
  Dimmer dimmer{light, scale, lamp.time.clock()};
  dimmer.FadeTo(100, Millis(1000));
  light.Pass({.shown_level = 1});
  dimmer.Run();
  EXPECT_FALSE(dimmer.fading());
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
  facts.owner_gate = false;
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

TEST(MountTableTest, FindsMountsAndWhatTheyCover) {
  const std::string sandbox =
      "22 1 0:20 / /sys ro,nosuid master:7 - sysfs sysfs rw\n"
      "90 22 0:52 / /sys/devices/a\\040b/brightness rw,nosuid - fuse.gate gate rw\n";
  const std::string second_view =
      "23 1 0:20 / /host/sys rw shared:1 master:7 - sysfs sysfs rw\n"
      "91 23 0:52 / /host/sys/brightness rw - fuse.other gate rw\ndamaged\n";
  EXPECT_THAT(MountPointsOfType(sandbox + second_view, "fuse.gate"),
              ElementsAre("/sys/devices/a b/brightness"));
  EXPECT_TRUE(CoversOnlyReadOnlyMounts(sandbox, "0:52"));
  EXPECT_FALSE(CoversOnlyReadOnlyMounts(sandbox, "0:5"));
  EXPECT_FALSE(CoversOnlyReadOnlyMounts(sandbox + second_view, "0:52"));
}

}  // namespace
}  // namespace panelguard
