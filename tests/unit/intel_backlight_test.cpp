#include "lib/hardware/intel_backlight.h"

#include <fmt/core.h>

#include "tests/unit/support.h"

namespace panelguard {
namespace {

ConnectorDevice IntelPanel(const IntelDisplay& display, uint32_t asked_hz = 200,
                           uint32_t min_of_255 = 0) {
  return {.name = "eDP-1",
          .firmware = {.table = VideoTable{.format = "VBT",
                                           .pwm_hz = asked_hz,
                                           .method = VbtMethod::kNativePwm,
                                           .min_of_255 = min_of_255},
                       .intel = display}};
}

double WorkedOutHz(uint32_t max_level, const IntelDisplay& display, uint32_t asked_hz = 200) {
  return std::round(FrequencyHz(IntelTraits(max_level, IntelPanel(display, asked_hz)).period_ns));
}

TEST(IntelBacklight, OneKnownClockGivesTheFrequencyWhateverTheTableAsks) {
  EXPECT_EQ(WorkedOutHz(19'200, {"TIGERLAKE", 19'200, true}), 1000);
  EXPECT_EQ(WorkedOutHz(96'000, {"", 38'400}), 400);
  EXPECT_EQ(WorkedOutHz(24'242, {"COFFEELAKE", 24'000, true}), 990);
  EXPECT_EQ(WorkedOutHz(120'000, {"COFFEELAKE", 24'000}, 1000), 200);
  EXPECT_EQ(WorkedOutHz(48'000, {"GEMINILAKE", 0}), 400);
  EXPECT_EQ(WorkedOutHz(4438, {"IVYBRIDGE", 125'000}), 220);
}

TEST(IntelBacklight, AHiddenDividerMustAgreeWithTheTable) {
  EXPECT_EQ(WorkedOutHz(7500, {"SKYLAKE", 24'000}), 200);
  EXPECT_EQ(WorkedOutHz(938, {"KABYLAKE", 24'000}), 200);
  EXPECT_EQ(WorkedOutHz(852, {"BROADWELL", 24'000}, 220), 220);
  EXPECT_EQ(WorkedOutHz(4794, {"HASWELL", 125'000}, 220), 220);
  EXPECT_EQ(WorkedOutHz(7812, {"VALLEYVIEW", 200'000}), 200);
  EXPECT_EQ(WorkedOutHz(1500, {"COFFEELAKE", 24'000}, 1000), 1000);
  EXPECT_EQ(WorkedOutHz(1500, {"SKYLAKE", 24'000}), 0);
  EXPECT_EQ(WorkedOutHz(24'000, {"COFFEELAKE", 24'000}), 0);
  EXPECT_EQ(WorkedOutHz(9470, {"GM45", 266'667}, 220), 0);
  EXPECT_EQ(WorkedOutHz(96'000, {}), 0);
}

TEST(IntelBacklight, CannonPointsNumberDependsOnTheKernel) {
  EXPECT_TRUE(ParseIntelDisplay("pch: 5\n", "").cannon_point_or_later);
  EXPECT_FALSE(ParseIntelDisplay("pch: 4\n", "").cannon_point_or_later);
  EXPECT_FALSE(ParseIntelDisplay("pch: 5\n", "has_dsc: no\n").cannon_point_or_later);
  EXPECT_FALSE(ParseIntelDisplay("", "PCH type: 5\n").cannon_point_or_later);
  EXPECT_TRUE(ParseIntelDisplay("", "PCH type: 6\n").cannon_point_or_later);
  EXPECT_TRUE(ParseIntelDisplay("", "display version: 12.10\n").cannon_point_or_later);
}

TEST(IntelBacklight, ARangeThatIsNoPeriodIsInDoubt) {
  const auto switches_off = [](uint32_t max_level, const ConnectorDevice& panel) {
    return IntelTraits(max_level, panel).quirks.blanking != Blanking::kNone;
  };
  ConnectorDevice panel = IntelPanel({"TIGERLAKE", 19'200, true});
  EXPECT_FALSE(switches_off(400, panel));
  EXPECT_TRUE(switches_off(65'535, panel));
  panel.firmware.intel.recent_driver = true;
  EXPECT_FALSE(switches_off(65'535, panel));
  EXPECT_TRUE(switches_off(19'200, panel));
  EXPECT_TRUE(switches_off(768, IntelPanel(panel.firmware.intel, 25'000)));
  panel.firmware.aux = AuxParameter::kNever;
  EXPECT_TRUE(switches_off(65'535, panel));
}

TEST(IntelBacklight, LvdsHasAPeriodButNoSwitchAndDsiHasNeither) {
  ConnectorDevice panel = IntelPanel({"IVYBRIDGE", 125'000});
  panel.name = "LVDS-1";
  EXPECT_EQ(IntelTraits(4882, panel).period_ns, 5'000'000);
  EXPECT_EQ(IntelTraits(4882, panel).quirks.blanking, Blanking::kNone);
  panel.name = "DSI-1";
  EXPECT_EQ(IntelTraits(4882, panel).period_ns, 0);
  EXPECT_EQ(IntelTraits(4882, panel).curve.mapping(), Mapping::kEstimate);
}

TEST(IntelBacklight, ReadsTheCycleDelayAndNotTheDownDelay) {
  EXPECT_EQ(ParsePowerCycleDelay("Panel power down delay: 50\nPanel power cycle delay: 600\n"),
            Millis(600));
  EXPECT_EQ(ParsePowerCycleDelay("Panel power down delay: 50\n"), std::nullopt);
}

TEST(IntelBacklightProperty, TheRangeIsEveryLevelThatTheDriverMakesLegal) {
  CheckProperty(2000, [] {
    const auto max = static_cast<uint32_t>(Draw(100, 200'000));
    const auto min_of_255 = static_cast<uint32_t>(Draw(0, 64));
    const auto floor = static_cast<uint32_t>(Draw(1, 40));
    const auto ceiling = static_cast<uint32_t>(Draw(50, 100));
    const double min_ticks = std::round(1.0 * max * min_of_255 / 255);
    const auto hundredfold_ticks = [&](uint32_t level) {
      return 100 * (min_ticks + std::round(level * (max - min_ticks) / max));
    };
    const LevelRange range = IntelTraits(max, IntelPanel({}, 200, min_of_255))
                                 .curve.LevelsWithin(PercentToPpm(floor), PercentToPpm(ceiling));
    SCOPED_TRACE(fmt::format("{} levels, minimum {}, {}% to {}%", max, min_of_255, floor, ceiling));
    EXPECT_GE(hundredfold_ticks(range.min), floor * max);
    EXPECT_LE(hundredfold_ticks(range.max), ceiling * max);
    EXPECT_TRUE(range.min == 1 || hundredfold_ticks(range.min - 1) < floor * max);
    EXPECT_TRUE(range.max == max || hundredfold_ticks(range.max + 1) > ceiling * max);
  });
}

}  // namespace
}  // namespace panelguard
