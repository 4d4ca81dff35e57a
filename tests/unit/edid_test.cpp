#include "lib/edid/edid.h"

#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/edid/edid_dump.h"
#include "tests/unit/support.h"

namespace panelguard {
namespace {

Timing TimingOf(const Bytes& bytes) { return ParseEdid(bytes).timing.value_or(Timing{}); }

// A base block with no timing, and one extension that starts with `start`.
Bytes WithOnlyExtension(const Bytes& start) {
  Bytes edid = EdidOf("B133HAN03.0");
  std::fill_n(edid.begin() + 54, 18, 0);
  edid[126] = 1;
  edid.insert(edid.end(), start.begin(), start.end());
  edid.resize(2 * kEdidBlockBytes);
  return Resealed(edid);
}

TEST(Edid, ReadsADatasheetsEdid) {
  const Edid edid = ParseEdid(EdidOf("B133XW01-V7"));
  EXPECT_EQ(edid.vendor, "AUO");
  EXPECT_EQ(edid.product, 0x172c);
  EXPECT_THAT(edid.texts, ElementsAre("AUO", "B133XW01 V7"));
  EXPECT_THAT(TimingOf(EdidOf("B133XW01-V7")), testing::FieldsAre(69300, 1366, 768, 1456, 793));
}

TEST(Edid, TakesAVendorThatIsNotThreeLetters) {
  EXPECT_EQ(ParseEdid(EdidOf("B131HW02-V0")).vendor, "MS_");
}

TEST(Edid, NamesWhatIsWrongWithTheBaseBlock) {
  Bytes edid = EdidOf("B133XW01-V7");
  edid[20] ^= 1;
  EXPECT_THAT(ErrorOf([&] { ParseEdid(edid); }), HasSubstr("checksum"));
  edid[1] = 0;
  EXPECT_THAT(ErrorOf([&] { ParseEdid(edid); }), HasSubstr("header"));
  edid.resize(100);
  EXPECT_THAT(ErrorOf([&] { ParseEdid(edid); }), HasSubstr("this has 100"));
}

TEST(Edid, OnlyWarnsOfBadExtensions) {
  Bytes edid = EdidOf("B133XW01-V7");
  edid.resize(2 * kEdidBlockBytes);
  edid.back() = 7;
  EXPECT_THAT(ParseEdid(edid).warnings,
              ElementsAre(HasSubstr("announces 0"), HasSubstr("checksum")));
  edid.resize(kEdidBlockBytes);
  edid[126] = 3;
  EXPECT_THAT(ParseEdid(Resealed(edid)).warnings, ElementsAre(HasSubstr("announces 3")));
}

TEST(Edid, FindsATimingThatIsNotTheFirstDescriptor) {
  Bytes edid = EdidOf("B133HAN03.0");
  std::swap_ranges(edid.begin() + 54, edid.begin() + 72, edid.begin() + 90);
  EXPECT_EQ(TimingOf(edid).pixel_clock_khz, 140200);
}

TEST(Edid, CountsBothFieldsOfAnInterlacedTiming) {
  Bytes edid = EdidOf("B133XW01-V7");
  edid[71] |= 0x80;
  EXPECT_EQ(TimingOf(Resealed(edid)).height_px, 2 * 768);
}

TEST(Edid, FindsATimingThatIsOnlyInDisplayId) {
  Bytes section = FromHex(
      "7013170000030014"
      "9f8c00"
      "84"
      "ff099f002f001f003f062d0002000500");
  EXPECT_THAT(TimingOf(WithOnlyExtension(section)),
              testing::FieldsAre(360000, 2560, 1600, 2720, 1646));
  section[5] = 0x22;  // Type VII counts in kHz.
  EXPECT_EQ(TimingOf(WithOnlyExtension(section)).pixel_clock_khz, 36000);
}

TEST(Edid, TakesTheSizeInMillimetresOnlyWhereItIsBelievable) {
  Bytes edid = EdidOf("N116BGE-EA2");
  EXPECT_NEAR(ParseEdid(edid).diagonal_inches, 11.56, 0.01);
  edid[66] = 16;
  edid[67] = 9;
  edid[68] = 0;
  EXPECT_NEAR(ParseEdid(Resealed(edid)).diagonal_inches, 11.63, 0.01);
  edid[22] = 0;
  EXPECT_EQ(ParseEdid(Resealed(edid)).diagonal_inches, 0);
}

TEST(Edid, ReadsRangeLimitsBeyondAByte) {
  Bytes edid = EdidOf("B133HAN03.0");
  std::ranges::copy(FromHex("000000fd0e3069909047"), edid.begin() + 72);
  EXPECT_THAT(ParseEdid(Resealed(edid)).range,
              testing::Optional(testing::FieldsAre(48, 360, 399, 399, 710)));
}

TEST(Edid, ReadsThePeakLuminanceAsLinuxDoes) {
  EXPECT_EQ(ParseEdid(WithOnlyExtension(FromHex("02030f00e3058000e6060501736a07"))).hdr_nits, 496U);
  EXPECT_EQ(ParseEdid(WithOnlyExtension(FromHex("02030800e3060501"))).hdr_nits, 0U);
  EXPECT_EQ(ParseEdid(WithOnlyExtension(FromHex("02030800e3058000"))).hdr_nits, std::nullopt);
}

TEST(Edid, ReadsHdrMetadataInsideDisplayId) {
  EXPECT_EQ(
      ParseEdid(WithOnlyExtension(FromHex("70200e000081000be3058000e6060501736a07"))).hdr_nits,
      496U);
  EXPECT_EQ(ParseEdid(WithOnlyExtension(FromHex("7020070000810004e3058000"))).hdr_nits,
            std::nullopt);
}

Bytes WithSecondDescriptor(const std::string& hex) {
  Bytes edid = EdidOf("B133HAN03.0");
  std::ranges::copy(FromHex(hex), edid.begin() + 72);
  return Resealed(edid);
}

TEST(Edid, ReadsTheBrightnessTableAndKeepsItInAReport) {
  const Bytes edid = WithSecondDescriptor("00000002000d33ff0f3c96534e31");
  const Bytes blanked = WithoutSerials(edid);
  for (const Bytes& bytes : {edid, blanked}) {
    EXPECT_THAT(ParseEdid(bytes).brightness_table,
                testing::Optional(testing::FieldsAre(13, 15, 300)));
  }
  EXPECT_THAT(std::string(blanked.begin(), blanked.end()), testing::Not(HasSubstr("SN1")));
}

TEST(Edid, TakesNoBrightnessTableWhoseFiguresDisagree) {
  const std::pair<const char*, const char*> cases[] = {{"another tag", "00000003000d33ff0f3c96"},
                                                       {"empty", "0000000200000000000000"},
                                                       {"no lowest step", "00000002000033ff003c96"},
                                                       {"falling", "0000000200330dff3c0f96"},
                                                       {"too few nits", "00000002000d33ff053c96"},
                                                       {"too many nits", "00000002000d33ff0fc896"},
                                                       {"text", "0000000200414243444530"}};
  for (const auto& [name, hex] : cases)
    EXPECT_FALSE(ParseEdid(WithSecondDescriptor(hex)).brightness_table) << name;
}

TEST(Edid, KeepsOnlyTheModelOfDellsText) {
  const Bytes edid = WithText(EdidOf("B140XTT01.1"),
                              "VXKJX\x80"
                              "B140XTT");
  EXPECT_EQ(ParseEdid(edid).texts.back(), "B140XTT");
}

TEST(Edid, BlanksBothKindsOfSerial) {
  Bytes edid = WithText(EdidOf("B133XW01-V7"), "SN12345");
  edid[111] = 0xff;
  edid[12] = 0x42;
  const Bytes blanked = WithoutSerials(Resealed(edid));
  EXPECT_EQ(ParseEdid(blanked).serial, 0);
  EXPECT_THAT(std::string(blanked.begin(), blanked.end()), testing::Not(HasSubstr("SN12345")));
}

TEST(EdidProperty, AnySealedBlocksAreReadAndGiveCleanText) {
  CheckProperty(1000, [] {
    Bytes bytes = EdidOf(kAllPanels.at(static_cast<size_t>(Draw(0, 4))));
    bytes.resize(static_cast<size_t>(Draw(128, 400)), static_cast<uint8_t>(Draw(0, 0x70)));
    for (int64_t n = Draw(0, 60); n > 0; --n) {
      bytes[static_cast<size_t>(Draw(8, std::ssize(bytes) - 1))] =
          static_cast<uint8_t>(Draw(0, 255));
    }
    bytes = Resealed(bytes);
    const Edid edid = ParseEdid(bytes);
    EXPECT_EQ(edid.product, bytes[10] + 256 * bytes[11]);
    for (const std::string& text : edid.texts) EXPECT_EQ(text, CleanText(text));
    EXPECT_THAT(ExtractEdids(ToHex(bytes)), ElementsAre(bytes));
  });
}

TEST(EdidProperty, AnyOneChangedByteIsNoticed) {
  CheckProperty(500, [] {
    Bytes bytes = EdidOf("B156HW01-V5");
    bytes[static_cast<size_t>(Draw(0, 127))] ^= static_cast<uint8_t>(Draw(1, 255));
    EXPECT_THROW(ParseEdid(bytes), InputError);
  });
}

}  // namespace
}  // namespace panelguard
