#include "lib/hardware/vbt.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

void Fuzz(std::string_view input) {
  // The input's end doubles as the EDID, so that a mutation can make the two agree.
  const ByteView bytes = AsBytes(input);
  const ByteView edid = bytes.last(std::min<size_t>(bytes.size(), 18));
  for (const VbtPanel& panel : {VbtPanel{}, VbtPanel{edid}, VbtPanel{edid, true}}) {
    const VideoTable table = ParseVbt(bytes, panel);
    Require(table.pwm_hz != 0U && table.off_ms != 0.0);
    Require(table.min_of_255.value_or(0) <= 64);
    Require(table.min_of_255 || !table.remark.empty());
  }
}
