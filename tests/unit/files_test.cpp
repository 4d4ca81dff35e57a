#include "lib/base/text.h"
#include "lib/database/entry_parser.h"
#include "lib/database/entry_template.h"
#include "lib/settings/config.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

std::string ConfigError(const std::string& text) {
  return ErrorOf([&] { ParseConfig(text, "f"); });
}

std::string EntryError(const std::string& body) {
  return ErrorOf([&] { ParseEntries("format = 1\nmodel = 'X100'\n" + body, "f", true); });
}

std::string Utf16(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Config, FormatOneStillLoads) {
  const Config config = ParseConfig(TestFile("full-config.toml"), "f");
  const PanelConfig laptop = config.For("eDP-1");
  const DriveConfig drive = config.For("LVDS-1").drive.value_or(DriveConfig{});
  EXPECT_EQ(config.unlisted, Unlisted::kConservative);
  EXPECT_THAT(laptop.min_brightness,
              testing::Optional(testing::FieldsAre(Level{390'000, 1'000'000}, "f:8")));
  EXPECT_EQ(laptop.zero, Zero::kFloor);
  EXPECT_EQ(laptop.enforce, false);
  EXPECT_EQ(drive.pwm_channel, 1);
  EXPECT_EQ(drive.inverted, true);
}

TEST(Config, IsReadAsPeopleSaveIt) {
  const std::string text = "[panel.edp1]\r\nmin_brightness = \"5 %\"\r\n";
  for (const std::string& saved : {text, "\xef\xbb\xbf" + text, "\xff\xfe" + Utf16(text, false),
                                   "\xfe\xff" + Utf16(text, true), Utf16(text, false)}) {
    EXPECT_THAT(ParseConfig(saved, "f").For("eDP-1").min_brightness,
                testing::Optional(testing::FieldsAre(Level{50'000, 1'000'000}, "f:2")));
  }
}

TEST(Config, ALaterFileOverridesOnlyWhatItNames) {
  Config config = ParseConfig(
      "[panel.eDP-1]\nenforce = false\ndrive = {pwm_device = 'a', pwm_channel = 2}", "a");
  config.Override(ParseConfig("[panel.eDP-1.drive]\npwm_channel = 3", "b"));
  EXPECT_EQ(config.For("eDP-1").enforce, false);
  EXPECT_THAT(config.For("eDP-1").drive,
              testing::Optional(testing::AllOf(testing::Field(&DriveConfig::pwm_device, "a"),
                                               testing::Field(&DriveConfig::pwm_channel, 3))));
}

TEST(Config, ErrorsGiveLineAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"min_brigthness = 3", "f:2: unknown key 'min_brigthness'; did you mean 'min_brightness'?"},
      {"min_brightness = 5 %", "go in quotes"},
      {"min_brightness = '5,5'", "f:2: 'min_brightness' is unclear"},
      {"min_brightness = 0.39", "whole number"},
      {"min_brightness = -1", "whole number"},
      {"min_brightness = '120%'", "0% to 100%"},
      {"max_brightness = 0", "darkness"},
      {"min_brightness = 9\nmax_brightness = 8", "above"},
      {"zero = 'flor'", "did you mean 'floor'"},
      {"enforce = 'no'", "true or false"},
      {"drive.supply = '/etc/passwd'", "under /sys"},
      {"drive.supply = '/sys/../etc/state'", "under /sys"},
      {"# 50 \xb0"
       "C",
       "save the file as UTF-8"}};
  for (const auto& [line, expected] : cases) {
    EXPECT_THAT(ConfigError(std::string("[panel.eDP-1]\n") + line), HasSubstr(expected));
  }
  EXPECT_THAT(ConfigError("[panel.HDMI-1]"), HasSubstr("such as HDMI-A-1"));
  EXPECT_THAT(ConfigError("format = 2\nnew_key = 1"), HasSubstr("reads up to 1"));
}

TEST(Config, RefusesWhatIsTooLargeOrTooDeep) {
  std::string dotted;
  for (int i = 0; i < 400'000; ++i) dotted += "a.";
  EXPECT_THAT(ConfigError(dotted + "a = 1"), HasSubstr("nested deeper"));
  EXPECT_THAT(ConfigError("a = " + std::string(100, '[')), HasSubstr("nested deeper"));
  EXPECT_THAT(ConfigError(std::string(kMaxFileBytes + 1, '#')), HasSubstr("1 MiB"));
  EXPECT_EQ(
      ConfigError("# " + std::string(100, '[') + "\n[panel.eDP-1]\nmodel = '....................'"),
      "no error");
}

TEST(PanelFile, IsCheckedForSense) {
  EXPECT_THAT(EntryError("[pwm]\nduty_percent = 5"),
              HasSubstr("f:4: 'duty_percent' has no source"));
  EXPECT_THAT(EntryError("[pwm]\nsource = 's'\nfrequency_hz = {min = 300, max = 200}"),
              HasSubstr("minimum (300) above its maximum (200)"));
  EXPECT_THAT(EntryError("[pwm]\nsource = 's'\nduty_percent = 101"), HasSubstr("from 0 to 100"));
  EXPECT_THAT(EntryError("[pwm]\nsource = 's'\nduty_percent = nan"), HasSubstr("must be a number"));
  EXPECT_THAT(EntryError("[pwm]\nsource = 's'\nfrequency_hz = '1 kHz'"), HasSubstr("in Hz"));
  EXPECT_THAT(EntryError("[pwm]\nduty = 5"), HasSubstr("did you mean 'duty_percent'"));
  EXPECT_THAT(ErrorOf([] { ParseEntries("model = 'X100'", "f", true); }), HasSubstr("format = 1"));
}

TEST(PanelFile, ALoneNumberIsTheLimit) {
  const auto entries = ParseEntries(
      "format = 1\nmodel = 'X100'\nsource = 's'\npwm.duty_percent = '7 %'\npower_sequence.off_ms = "
      "'600ms'",
      "f", true);
  EXPECT_EQ(LimitsOf(*entries.at(0)).MinDutyPercent(0), 7);
  EXPECT_EQ(LimitsOf(*entries.at(0)).delays.min_off, Millis(600));
}

TEST(PanelFile, ATemplateMatchesItsPanelWhateverTheText) {
  for (const char* text : {"NV133FHM-N61", "A\"1\\23B\"=x", "Sony LCD", ""}) {
    const Identity identity{.edid = ParseEdid(WithText(EdidOf("B133HAN03.0"), text))};
    const Database database(ParseEntries(EntryTemplate(identity), "f", true));
    EXPECT_NE(MatchPanel(database, identity).applied(), nullptr) << text;
  }
}

TEST(Text, CleaningKeepsLettersAndDropsWhatCouldDoHarm) {
  EXPECT_EQ(CleanText("50 °C 日本"), "50 °C 日本");
  EXPECT_EQ(CleanText("a\nb\x1b[0m\x80\xc0\x80\xed\xa0\x80\xef\xbf\xbf"), "a?b?[0m?????????");
}

TEST(Text, WrapsAtSpacesAndKeepsAQuotedCommandWhole) {
  EXPECT_THAT(WrapWords("the maker's step is 'limit --min maker', or none", 12),
              ElementsAre("the maker's", "step is", "'limit --min maker',", "or none"));
  EXPECT_THAT(WrapWords("an 'open quote ", 4), ElementsAre("an", "'open quote "));
  EXPECT_THAT(WrapWords("", 4), ElementsAre(""));
}

}  // namespace
}  // namespace panelguard
