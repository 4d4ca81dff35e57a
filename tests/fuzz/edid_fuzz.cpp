#include "lib/base/text.h"
#include "lib/database/model_name.h"
#include "lib/edid/edid.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

void Fuzz(std::string_view input) {
  // Few mutations would get past the header and the checksums.
  Bytes bytes = {0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00};
  for (const char byte : input) bytes.push_back(static_cast<uint8_t>(byte));
  uint8_t sum = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    if (i % kEdidBlockBytes == kEdidBlockBytes - 1) bytes[i] = static_cast<uint8_t>(-sum);
    sum += bytes[i];
  }
  const Edid edid = ParseEdid(bytes);
  Require(ModelText(edid) == CleanText(ModelText(edid)));
  const Edid blanked = ParseEdid(WithoutSerials(bytes));
  Require(blanked.serial == 0);
  Require(blanked.brightness_table.has_value() == edid.brightness_table.has_value());
  if (const auto& table = edid.brightness_table) {
    Require(table->LowestDutyPercent() > 0 && table->LowestDutyPercent() <= 25);
    Require(table->lowest_nits > 0 && table->lowest_nits < table->top_nits);
  }
}
