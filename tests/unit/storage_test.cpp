#include "system/storage/storage.h"

#include "tests/unit/support.h"

namespace panelguard {
namespace {

using namespace std::chrono_literals;

const PanelKey laptop_key{"/sys/devices/pci0000:00/0000:00:02.0", "eDP-1", "AUO-302d-00000000"};

TEST(SavedPanels, FormatOneStillLoadsWhole) {
  const SavedPanels records = SavedPanels::Parse(TestFile("records-format-1.json"));
  const SavedPanel expected{.key = laptop_key,
                            .level = Level{77, 255},
                            .lit_seconds = 36'000'000,
                            .min = Level{50, 255},
                            .max = Level{200, 255}};
  EXPECT_EQ(records.Get(laptop_key), expected);
  EXPECT_EQ(SavedPanels::Parse(records.Serialize()).Get(laptop_key), expected);
}

TEST(SavedPanels, FollowThePanel) {
  const SavedPanels records = SavedPanels::Parse(TestFile("records-format-1.json"));
  EXPECT_TRUE(records.Get({laptop_key.device, "eDP-1", ""}).level) << "EDID missing";
  EXPECT_TRUE(records.Get({"/other/gpu", "eDP-2", laptop_key.edid}).level) << "GPU switched";
  EXPECT_FALSE(records.Get({laptop_key.device, "eDP-2", laptop_key.edid}).level) << "its twin";
  EXPECT_FALSE(records.Get({laptop_key.device, "eDP-1", "AUO-172c-00000000"}).level) << "replaced";
}

TEST(SavedPanels, RefuseWhatIsDamagedOrNewer) {
  const std::string start =
      R"({"format": 1, "panels": [{"device": "", "connector": "", "edid": "", )";
  for (const std::string& text :
       {std::string(), std::string("[]"), start, start + R"("lit_seconds": -1}]})",
        start + R"("min": {"value": 9, "out_of": 8}}]})"}) {
    EXPECT_THAT(ErrorOf([&] { SavedPanels::Parse(text); }), HasSubstr("damaged")) << text;
  }
  EXPECT_THAT(ErrorOf([] { SavedPanels::Parse(R"({"format": 2})"); }), HasSubstr("newer"));
}

TEST(Storage, WriteEachMinuteAfterAChangeAndEachHourOtherwise) {
  std::string directory = testing::TempDir() + "panelguard-XXXXXX";
  ASSERT_NE(mkdtemp(directory.data()), nullptr);
  TimePoint now;
  Storage storage(
      directory, directory,
      [](const auto& job, const auto& done) {
        job();
        done();
      },
      now);
  PanelStorage memory(storage, "eDP-1");
  memory.Identify(laptop_key);
  memory.SampleLamp(true, now);

  std::vector<int> saved_in;
  for (int minute = 1; minute <= 130; ++minute) {
    if (minute == 5 || minute == 6) memory.RememberLevel({static_cast<uint32_t>(minute), 255});
    now += 1min;
    memory.SampleLamp(true, now);
    storage.SaveIfDue(now);
    if (std::filesystem::remove(directory + "/state.json")) saved_in.push_back(minute);
  }
  EXPECT_THAT(saved_in, ElementsAre(5, 6, 66, 126));
  EXPECT_DOUBLE_EQ(memory.LampHours(now), 130.0 / 60);
  std::filesystem::remove_all(directory);
}

}  // namespace
}  // namespace panelguard
