#include <cmath>

#include "lib/hardware/driver.h"
#include "lib/light/scale.h"
#include "lib/settings/level_text.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

LevelRange FloorOf(const DutyCurve& curve, double percent) {
  return curve.LevelsWithin(PercentToPpm(percent), kFullDutyPpm);
}
DutyCurve Linear(uint32_t max_level) { return DutyCurve::Linear(max_level, Mapping::kBound); }

TEST(DutyCurve, RoundsAFloorUpAndNoFurther) {
  EXPECT_EQ(FloorOf(Linear(255), 5).min, 13);
  EXPECT_EQ(FloorOf(Linear(100), 7).min, 7);
  EXPECT_EQ(FloorOf(Linear(1), 5).min, 1);
  EXPECT_EQ(FloorOf(Linear(kHighestLevel), 5).min, 107'374'183);
}

TEST(DutyCurve, ReadsTablesInEitherDirection) {
  EXPECT_EQ(FloorOf(DutyCurve::Table({0, 4, 8, 16, 32, 64, 128, 255}, 0), 5), (LevelRange{3, 7}));
  EXPECT_EQ(FloorOf(DutyCurve::Table({255, 128, 64, 32, 16, 8, 4, 0}, 0), 5), (LevelRange{1, 4}));
  EXPECT_EQ(FloorOf(DutyCurve::Table({0, 0, 0, 9, 10}, 0), 0), (LevelRange{3, 4}));
  EXPECT_EQ(FloorOf(DutyCurve::Table({0, 50, 1, 50, 100}, 0), 5), (LevelRange{3, 4}));
}

TEST(DutyCurve, InterpolatesAsTheKernelDoes) {
  const DutyCurve curve = DutyCurve::Table({0, 10, 100}, 4);  // 0 2 5 7 10 32 55 77 100
  EXPECT_EQ(curve.max_level(), 8);
  EXPECT_EQ(curve.DutyPercent(3), 7);
  EXPECT_EQ(curve.DutyPercent(5), 32);
}

TEST(DutyCurve, TheDefaultTableNeedsAQuarterOfItsRangeForFivePercent) {
  const DutyCurve curve = DutyCurve::Cie1931(4095);
  EXPECT_NEAR(FloorOf(curve, 1).min / 4095.0, 0.09, 0.005);
  EXPECT_NEAR(FloorOf(curve, 5).min / 4095.0, 0.27, 0.005);
  EXPECT_NEAR(FloorOf(curve, 10).min / 4095.0, 0.38, 0.005);
}

TEST(Driver, FindsThePeriodAmongAnyCells) {
  for (const std::vector<uint32_t>& cells :
       std::vector<std::vector<uint32_t>>{{9, 0, 5000}, {9, 1, 5000, 1}, {9, 5000}, {9, 5000, 1}}) {
    EXPECT_EQ(TraitsOf({.max_level = 4095, .pwm_node = PwmNode{.pwms = cells}}, {}).period_ns,
              5000);
  }
}

TEST(Driver, DoesNotTrustATableThatDisagreesWithTheDevice) {
  const BacklightDevice backlight{.max_level = 255, .pwm_node = PwmNode{.levels = {0, 1, 2}}};
  EXPECT_EQ(TraitsOf(backlight, {}).curve.mapping(), Mapping::kEstimate);
}

TEST(Scale, HalfIsAboutAFifthOfTheDuty) {
  EXPECT_NEAR(Scale(Linear(100'000), {1, 100'000}).LevelAt(50), 18'419, 20);
}

TEST(Scale, ADescendingTableIsDimmestAtItsHighestLevel) {
  const Scale scale(DutyCurve::Table({255, 128, 64, 32, 16, 8}, 0), {1, 4});
  EXPECT_EQ(scale.LevelAt(0), 4);
  EXPECT_EQ(scale.LevelAt(100), 1);
  EXPECT_EQ(scale.Move(3, 5, 1), 2);
}

TEST(ScaleProperty, HoldsForAnyRange) {
  CheckProperty(2000, [] {
    const auto max_level = static_cast<uint32_t>(Draw(1, (int64_t{1} << Draw(1, 31)) - 1));
    const auto min = static_cast<uint32_t>(Draw(1, max_level));
    const LevelRange range{min, static_cast<uint32_t>(Draw(min, max_level))};
    const Scale scale(Linear(max_level), range);
    const auto level = static_cast<uint32_t>(Draw(range.min, range.max));
    EXPECT_EQ(scale.LevelAt(0), range.min);
    EXPECT_EQ(scale.LevelAt(100), range.max);
    EXPECT_EQ(scale.LevelAt(scale.Percent(level)), level);
    const uint32_t up = scale.Move(level, kPointsPerStep, 1);
    const uint32_t down = scale.Move(level, -kPointsPerStep, 1);
    EXPECT_TRUE(up <= range.max && (up > level || level == range.max));
    EXPECT_TRUE(down >= range.min && (down < level || level == range.min));
  });
}

TEST(LevelChange, TakesWhatBrightnessctlUsersType) {
  using testing::FieldsAre;
  EXPECT_THAT(ParseLevelChange("40%"), FieldsAre(40, true, false));
  EXPECT_THAT(ParseLevelChange("+5%"), FieldsAre(5, true, true));
  EXPECT_THAT(ParseLevelChange("5%+"), FieldsAre(5, true, true));
  EXPECT_THAT(ParseLevelChange("5%-"), FieldsAre(-5, true, true));
  EXPECT_THAT(ParseLevelChange("10-"), FieldsAre(-10, false, true));
  EXPECT_THAT(ParseLevelChange("120"), FieldsAre(120, false, false));
  for (const char* text : {"", "%", "nan%", "+-5", "+5-", "0.4", "1e3", "99999999999"}) {
    EXPECT_THAT(ErrorOf([&] { ParseLevelChange(text); }), HasSubstr("not a brightness")) << text;
  }
}

}  // namespace
}  // namespace panelguard
