#include "lib/hardware/screens.h"

#include "tests/unit/support.h"

namespace panelguard {
namespace {

ConnectorDevice Plugged(const char* name, const char* device, const char* mode = "") {
  return {.name = name, .device = device, .present = true, .first_mode = mode};
}

TEST(Screens, AStripIsOneOnlyBesideARealScreen) {
  const ConnectorDevice laptop = Plugged("eDP-1", "gpu", "2560x1600");
  for (const auto& strip : {Plugged("DSI-1", "gpu", "60x2008"), Plugged("DSI-1", "other")}) {
    EXPECT_TRUE(IsStrip(strip, {laptop, strip}));
    EXPECT_FALSE(IsStrip(laptop, {laptop, strip}));
    EXPECT_FALSE(IsStrip(strip, {strip, Plugged("HDMI-A-1", "gpu")}));
  }
  for (const auto& second : {Plugged("DSI-1", "other", "1920x515"), Plugged("DSI-1", "gpu")})
    EXPECT_FALSE(IsStrip(second, {laptop, second}));
}

TEST(Screens, InUseAreThoseWithAPictureThatNoLidHides) {
  const std::vector<std::string> both = {"DP-1", "eDP-1"};
  Screens screens{{Plugged("eDP-1", "gpu"), Plugged("DP-1", "gpu")}, both};
  EXPECT_EQ(screens.InUse(both), both);
  screens.lid_closed = true;
  EXPECT_THAT(screens.InUse(both), ElementsAre("DP-1"));
  EXPECT_THAT(screens.InUse({"eDP-1"}), ElementsAre("eDP-1"));
  screens.lid_closed = false;
  for (const std::string& lit : both) {
    screens.showing = {lit};
    EXPECT_THAT(screens.InUse(both), ElementsAre(lit));
    EXPECT_EQ(screens.LidClosed(), lit == "DP-1");
  }
  screens.showing = {};
  EXPECT_EQ(screens.InUse(both), both);
  EXPECT_FALSE(screens.LidClosed());
}

TEST(Screens, ANarrowerPatternAndThenAnExactNameOverrideKeyByKey) {
  Config config = ParseConfig(R"([panel]
      eDP-2 = {restore = true}
      "edp-*" = {restore = false, enforce = true}
      "e*" = {enforce = false, rewrite_after_blank = true})",
                              "f");
  config.Override(ParseConfig("panel.'*' = {restore = false, enforce = false}", "g"));
  EXPECT_EQ(config.For("eDP-1").restore, false);
  EXPECT_EQ(config.For("eDP-2").restore, true);
  EXPECT_EQ(config.For("eDP-2").enforce, true);
  EXPECT_EQ(config.For("eDP-2").rewrite_after_blank, true);
  EXPECT_FALSE(config.For("DP-1").rewrite_after_blank);
}

TEST(Screens, APatternThatCannotWorkIsRefused) {
  EXPECT_THAT(ErrorOf([] { ParseConfig("[panel.'ePD-*']", "f"); }),
              HasSubstr("f:1: 'ePD-*' matches no connector"));
  EXPECT_THAT(ErrorOf([] { ParseConfig("[panel.'DSI-*'.drive]", "f"); }),
              HasSubstr("must name one connector"));
}

}  // namespace
}  // namespace panelguard
