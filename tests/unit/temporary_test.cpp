#include "lib/light/temporary.h"

#include <cmath>

#include "lib/base/error.h"
#include "lib/light/kernel/kernel_light.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

constexpr Millis kLentMinOff{500};

// A backlight that fails the test if it is lit too soon.
struct LentBacklight {
  bool lit() const { return !blanked && level > 0; }
  void Change(uint32_t new_level, bool new_blanked, TimePoint now) {
    const bool was_lit = lit();
    level = new_level;
    blanked = new_blanked;
    if (was_lit && !lit()) dark_since = now;
    if (!was_lit && lit()) {
      EXPECT_GE(now - dark_since, kLentMinOff);
      lit_at_level = level;
    }
  }

  uint32_t level = 200;
  bool blanked = false;
  TimePoint dark_since;
  uint32_t lit_at_level = 0;
};

class LentPort : public BacklightPort {
 public:
  LentPort(LentBacklight& device, Clock clock) : device_(device), clock_(std::move(clock)) {}

  std::optional<uint32_t> ReadLevel() override { return device_.level; }
  std::optional<bool> ReadBlanked() override { return device_.blanked; }
  bool ReadConnectorOn() override { return true; }
  void WriteLevel(uint32_t level) override { device_.Change(level, device_.blanked, clock_()); }
  void WriteBlanked(bool blanked) override { device_.Change(device_.level, blanked, clock_()); }

 private:
  LentBacklight& device_;
  Clock clock_;
};

struct Lender {
  explicit Lender(Blanking blanking = Blanking::kKnown, bool zero_is_off = true)
      : rules{.range = {13, 255},
              .max_level = 255,
              .keeps_zero = zero_is_off,
              .zero_is_off = zero_is_off,
              .blanking = blanking,
              .min_off = kLentMinOff} {
    Restart();
  }

  // As after a crash: only the hardware and what was recorded are left.
  void Restart() {
    const bool switched_off = light && light->state().switched_off;
    light = std::make_unique<KernelLight>(std::make_unique<LentPort>(device, time.clock()),
                                          time.clock(), rules, switched_off);
    dimmer = std::make_unique<Dimmer>(*light, scale, time.clock());
    temporary = std::make_unique<Temporary>(*light, *dimmer, scale, recorded,
                                            [this](const Loan& loan) { recorded = loan; });
    Look();
  }

  void Look() const {
    dimmer->Run();
    temporary->Run();
  }
  void Pass(int64_t ms) {
    time.Pass(
        Millis(ms), [&] { return dimmer->due(); }, [&] { Look(); });
  }
  void Ask(const std::string& caller, const TemporaryRequest& request, int64_t fade_ms = 0) const {
    temporary->Request(caller, request, Millis(fade_ms));
  }
  void Choose(uint32_t level) const {
    temporary->SetOwnLevel([&](Dimmer& own) { return own.SetLevel(level); });
  }
  std::vector<std::string> Overrulings() const {
    std::vector<std::string> names;
    for (const Overruling& overruling : temporary->TakeOverrulings())
      names.emplace_back(kOverrulingNames[static_cast<int>(overruling.cause)]);
    return names;
  }

  FakeClock time;
  LentBacklight device;
  KernelRules rules;
  Scale scale{DutyCurve::Linear(255, Mapping::kExact), {13, 255}};
  Loan recorded;
  std::unique_ptr<KernelLight> light;
  std::unique_ptr<Dimmer> dimmer;
  std::unique_ptr<Temporary> temporary;
};

struct TemporaryTest : testing::Test, Lender {};

TEST_F(TemporaryTest, ADimNeverBrightensAndTheLowestWins) {
  Ask("a", {.at_most_percent = 100});
  EXPECT_EQ(device.level, 200);
  Ask("b", {.at_most_percent = 0});
  Ask("a", {.at_most_percent = 50});
  EXPECT_EQ(device.level, 13);
  std::vector<std::string> notes;
  temporary->AddNote(notes);
  EXPECT_THAT(notes, ElementsAre(HasSubstr("your own is 200")));
  temporary->Release("b");
  EXPECT_EQ(device.level, scale.LevelAt(50));
  temporary->Release("a");
  EXPECT_EQ(device.level, 200);
  EXPECT_EQ(recorded, Loan());
}

TEST_F(TemporaryTest, TheLightComesBackAtTheOwnersLevelOnceNobodyWantsItOff) {
  Ask("a", {.at_most_percent = 0});
  Ask("a", {.off = true});
  Ask("b", {.off = true});
  temporary->Release("a");
  Pass(100);
  temporary->Release("b");
  Pass(399);
  EXPECT_FALSE(device.lit());
  Pass(1);
  EXPECT_EQ(device.lit_at_level, 200);
  EXPECT_THAT(Overrulings(), IsEmpty());
}

TEST_F(TemporaryTest, TheOwnersLevelEndsADimAndAStepStartsAboveIt) {
  Ask("a", {.percent = 60, .at_most_percent = 0});
  temporary->SetOwnLevel([](Dimmer& own) { return own.Move(5, 1); });
  EXPECT_NEAR(scale.Percent(device.level), 65, 1);
  EXPECT_THAT(Overrulings(), ElementsAre("chosen"));
  temporary->Release("a");
  EXPECT_NEAR(scale.Percent(device.level), 65, 1);
}

TEST_F(TemporaryTest, AnotherProgramsLevelAndPowerStand) {
  Ask("a", {.at_most_percent = 0});
  device.level = 90;
  Look();
  Ask("a", {.off = true});
  device.blanked = false;
  Look();
  Pass(1000);
  EXPECT_TRUE(device.lit());
  EXPECT_THAT(Overrulings(), ElementsAre("written", "lit"));
  EXPECT_EQ(device.level, 90);
  EXPECT_EQ(recorded, Loan());
}

TEST_F(TemporaryTest, WhatAnotherProgramDarkenedStaysDark) {
  device.blanked = true;
  Ask("a", {.off = true});
  temporary->Release("a");
  Pass(1000);
  EXPECT_TRUE(device.blanked);
}

TEST(Temporary, ARefusedRequestChangesNothing) {
  Lender lender(Blanking::kNone, false);
  lender.Ask("a", {.at_most_percent = 0});
  EXPECT_THROW(lender.Ask("a", {.off = true}), UnsupportedError);
  EXPECT_THROW(lender.Ask("a", {.percent = NAN}), InputError);
  EXPECT_EQ(lender.device.level, 13);
  EXPECT_EQ(lender.recorded, Loan{200});
}

TemporaryRequest AnyRequest() {
  const auto percent = [] {
    return Draw(0, 1) == 1 ? std::optional(static_cast<double>(Draw(0, 100))) : std::nullopt;
  };
  return {percent(), percent(), Draw(0, 1) == 1};
}

std::string AnyCaller() { return Draw(0, 1) == 1 ? "a" : "b"; }

TEST(Temporary, WhateverHappensTheOwnerGetsTheLightBack) {
  CheckProperty(600, [] {
    Lender lender(Draw(0, 1) == 1 ? Blanking::kKnown : Blanking::kNone);
    uint32_t own_level = 200;
    bool own_on = true;
    for (int i = 0; i < 30; ++i) {
      const std::string caller = AnyCaller();
      const int64_t action = Draw(0, 9);
      if (action < 4) lender.Ask(caller, AnyRequest(), Draw(0, 1) * 300);
      if (action == 4 || action == 5) lender.temporary->Release(caller);
      // An owner's request that is still waiting is lost in a crash, as it is without a loan.
      if (action == 6 && own_on) lender.Restart();
      if (action == 7) lender.Choose(own_level = static_cast<uint32_t>(Draw(13, 255)));
      if (action == 8) lender.temporary->SetOwnPower(own_on = Draw(0, 2) > 0);
      lender.Pass(action == 8 ? 500 : Draw(0, 600));
      EXPECT_TRUE(own_on || !lender.device.lit());
    }
    lender.temporary->ReleaseAll();
    lender.Pass(1000);
    EXPECT_EQ(lender.device.lit(), own_on);
    lender.temporary->SetOwnPower(true);
    lender.Pass(1000);
    EXPECT_EQ(lender.device.level, own_level);
    EXPECT_EQ(lender.recorded, Loan());
  });
}

}  // namespace
}  // namespace panelguard
