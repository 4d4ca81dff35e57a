#include "lib/plan/audit.h"

#include "lib/plan/mode_audit.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

Finding ModeFinding(const std::string& panel, const std::function<void(Timing&)>& change) {
  Timing mode = ParseEdid(EdidOf(panel)).timing.value_or(Timing{});
  change(mode);
  return AuditMode(*SettingsWith().database.Find(panel), mode);
}

std::map<std::string, Finding> Findings(const PanelFacts& facts, const Readings& readings) {
  std::map<std::string, Finding> findings;
  for (const Finding& finding : Audit(facts, MakePlan(facts, SettingsWith()), readings))
    findings[finding.check] = finding;
  return findings;
}

TEST(Audit, EachPanelsOwnModePassesAndAFastClockFails) {
  for (const char* panel : kAllPanels) {
    EXPECT_EQ(ModeFinding(panel, [](Timing&) {}).verdict, Verdict::kPass) << panel;
    const Finding fast =
        ModeFinding(panel, [](Timing& mode) { mode.pixel_clock_khz += mode.pixel_clock_khz / 4; });
    EXPECT_EQ(fast.verdict, Verdict::kFail) << panel;
    EXPECT_THAT(fast.detail, HasSubstr("MHz should be"));
  }
}

TEST(Audit, AModeMustFitOneWholeSetOfTimings) {
  EXPECT_EQ(ModeFinding("B131HW02-V0",
                        [](Timing& mode) {
                          mode = {99910, 1920, 1080, 2281, 1095};
                        })
                .verdict,
            Verdict::kPass);
  EXPECT_EQ(ModeFinding("B131HW02-V0", [](Timing& mode) { mode.pixel_clock_khz = 99910; }).verdict,
            Verdict::kFail);
}

TEST(Audit, AScaledModeIsUnknown) {
  EXPECT_EQ(ModeFinding("B156HW01-V5", [](Timing& mode) { mode.width_px = 1280; }).verdict,
            Verdict::kUnknown);
}

TEST(Audit, TheModeInEachOtherAppendixPasses) {
  for (const char* panel : {"B116XW03-V0", "N116BGE-EA2", "N156HGE-EAL", "N156HGE-LG1"})
    EXPECT_EQ(ModeFinding(panel, [](Timing&) {}).verdict, Verdict::kPass) << panel;
  const Database database = SettingsWith().database;
  for (const uint32_t clock_khz : {533'280U, 426'620U}) {
    EXPECT_EQ(
        AuditMode(*database.Find("NE156QUM-N66"), {clock_khz, 3840, 2160, 4000, 2222}).verdict,
        Verdict::kPass);
  }
}

TEST(Audit, WithoutADatasheetTheEdidJudgesTheMode) {
  const auto at = [](uint32_t hz) { return Timing{2200 * hz, 1920, 1080, 2000, 1100}; };
  Edid edid{.timings = {at(60), at(120)}, .timing = at(60)};
  EXPECT_EQ(AuditMode(edid, at(120)).verdict, Verdict::kPass);
  EXPECT_EQ(AuditMode(edid, at(90)).verdict, Verdict::kUnknown);
  edid.range = {48, 60, 0, 0, 140};
  for (const uint32_t hz : {48U, 90U, 120U})
    EXPECT_EQ(AuditMode(edid, at(hz)).verdict, Verdict::kPass);
  for (const uint32_t hz : {40U, 144U}) EXPECT_EQ(AuditMode(edid, at(hz)).verdict, Verdict::kFail);
  EXPECT_THAT(AuditMode(edid, at(40)).detail, HasSubstr("40 Hz should be 48 to 120"));
  EXPECT_EQ(AuditMode(edid, {40'000, 800, 600, 1056, 628}).verdict, Verdict::kUnknown);
}

TEST(Audit, AnUnlistedPanelsOwnModePasses) {
  const Settings nothing_listed;
  const PanelFacts facts = Laptop("B133HAN03.0", nothing_listed);
  const Plan plan = MakePlan(facts, nothing_listed);
  const auto findings =
      Audit(facts, plan, {.mode = ParseEdid(EdidOf("B133HAN03.0")).timings.at(0)});
  const auto mode = std::ranges::find(findings, "mode", &Finding::check);
  EXPECT_EQ(mode->verdict, Verdict::kPass);
  EXPECT_THAT(mode->detail, HasSubstr("EDID"));
}

TEST(Audit, WhatCannotBeReadNeverPasses) {
  auto findings = Findings(Laptop("B133HAN03.0", SettingsWith(), 255, "amdgpu_bl0"),
                           {.light = {.level = 100, .lit = true}});
  for (const char* check : {"duty", "frequency", "power_off", "mode", "temperature"}) {
    EXPECT_EQ(findings.at(check).verdict, Verdict::kUnknown) << check;
  }
}

TEST(Audit, FailuresSayWhatToChange) {
  const Settings settings = SettingsWith("panel.eDP-1.min_brightness = 2");
  PanelFacts facts = Laptop("B133HAN03.0", settings);
  facts.choice.backlight = {.max_level = 4095, .pwm_node = PwmNode{.pwms = {1, 0, 40'000}}};
  auto findings = Findings(facts, {.light = {.level = 2000, .lit = true},
                                   .driver_off_delay = Millis(400),
                                   .temperature_c = 61.0,
                                   .lamp_hours = 15'001});
  const std::pair<const char*, const char*> advice[] = {{"duty", "min_brightness"},
                                                        {"frequency", "from 40000 to 1000000 ns"},
                                                        {"power_off", "VBT"},
                                                        {"lamp_hours", "replace"},
                                                        {"temperature", "cool"}};
  for (const auto& [check, words] : advice) {
    EXPECT_EQ(findings.at(check).verdict, Verdict::kFail) << check;
    EXPECT_THAT(findings.at(check).detail, HasSubstr(words));
  }
}

}  // namespace
}  // namespace panelguard
