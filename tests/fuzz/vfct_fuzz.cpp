#include "lib/hardware/vfct.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

void Fuzz(std::string_view input) {
  const auto check = [&](const std::optional<PciFunction>& gpu) {
    const VideoTable table = ParseVfct(AsBytes(input), gpu);
    Require(table.pwm_hz != 0U);
    Require(table.pwm_hz.has_value() == table.remark.empty());
  };
  check(std::nullopt);
  check(PciFunction{.bus = 4, .device_id = 0x1681});
}
