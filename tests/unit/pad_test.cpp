#include "lib/light/direct/pad.h"

#include "tests/unit/support.h"

namespace panelguard {
namespace {

TEST(Pad, OneThatHasChangedIsBelieved) {
  Pad pad;
  EXPECT_FALSE(pad.See(false));
  EXPECT_TRUE(pad.unconfirmed());
  pad.Drove(true);
  EXPECT_TRUE(pad.See(true));
  EXPECT_FALSE(pad.See(false));
  EXPECT_FALSE(pad.blind());
  EXPECT_FALSE(Pad(pad.Memo()).unconfirmed());
}

// An active-low line on a pad that reads 0 seems always on.
TEST(Pad, OneThatNeverChangesIsAsLastDrivenEvenAfterACrash) {
  for (const bool stuck : {false, true}) {
    Pad pad;
    pad.See(stuck);
    pad.Drove(!stuck);
    EXPECT_EQ(pad.See(stuck), !stuck);
    EXPECT_TRUE(pad.blind());
    Pad next(pad.Memo());
    EXPECT_EQ(next.See(stuck), !stuck);
    EXPECT_TRUE(next.blind() && next.unconfirmed());
  }
}

TEST(Pad, ASlowOneIsNotBlindForGood) {
  Pad pad;
  pad.See(false);
  pad.Drove(true);
  pad.See(false);
  EXPECT_TRUE(pad.See(true));
  EXPECT_FALSE(pad.blind());
}

TEST(Pad, ABlindOneThatAnotherProgramWroteToIsTakenToBeOff) {
  Pad pad("on");
  pad.Drove(true);
  pad.OnOutsideWrite();
  EXPECT_FALSE(pad.See(false));
  EXPECT_TRUE(pad.unconfirmed());
}

}  // namespace
}  // namespace panelguard
