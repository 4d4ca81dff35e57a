#include "lib/hardware/driver.h"

#include "lib/hardware/amd_backlight.h"
#include "lib/hardware/intel_backlight.h"

namespace panelguard {
namespace {

// The cells are phandle, channel, period and flags, and a provider may omit the channel or the
// flags. Flags are two bits and no period is that short, so the value settles which is which.
uint64_t PeriodNs(const std::vector<uint32_t>& cells) {
  constexpr uint32_t kAllFlags = 3;
  if (cells.size() < 2) return 0;
  return cells.size() > 2 && cells[2] > kAllFlags ? cells[2] : cells[1];
}

DutyCurve PwmCurve(const BacklightDevice& backlight) {
  constexpr uint32_t kLargestDefault = 4095;
  constexpr uint32_t kLargestTable = 1 << 22;  // About what the kernel can allocate.
  const uint32_t max = backlight.max_level;
  if (const auto& node = backlight.pwm_node) {
    if (node->levels.empty() && max <= kLargestDefault) return DutyCurve::Cie1931(max);
    const uint64_t steps = std::max(node->interpolated_steps, 1U);
    if (node->levels.size() > 1 && (node->levels.size() - 1) * steps == max &&
        max <= kLargestTable) {
      return DutyCurve::Table(node->levels, node->interpolated_steps);
    }
  }
  return DutyCurve::Linear(max, Mapping::kEstimate, backlight.non_linear);
}

}  // namespace

DriverTraits TraitsOf(const BacklightDevice& backlight, const ConnectorDevice& connector) {
  const std::string& name = backlight.name;
  if (backlight.pwm_node || backlight.parent_driver == "pwm-backlight") {
    return {.curve = PwmCurve(backlight),
            .zero_is_off = true,
            .blanking = Blanking::kKnown,
            .period_ns = backlight.pwm_node ? PeriodNs(backlight.pwm_node->pwms) : 0};
  }
  if (name == "intel_backlight" || (name.starts_with("card") && name.ends_with("-backlight"))) {
    return IntelTraits(backlight.max_level, connector);
  }
  if (name.starts_with("amdgpu_bl")) return AmdTraits(backlight, connector);
  if (name.starts_with("nv_backlight")) {
    const bool percent = backlight.max_level == 100;
    return {.curve = DutyCurve::Linear(backlight.max_level,
                                       percent ? Mapping::kExact : Mapping::kEstimate)};
  }

  // Every device has bl_power. Drivers of raw hardware mostly obey it; the firmware's mostly do
  // not.
  const bool acpi = name.starts_with("acpi_video");
  const bool ignores_power = acpi || backlight.type == "firmware" || backlight.type == "platform" ||
                             name.starts_with("radeon_bl") || name.starts_with("nvidia_");
  return {.curve = DutyCurve::Linear(backlight.max_level, Mapping::kEstimate,
                                     backlight.non_linear || acpi),
          .blanking = ignores_power ? Blanking::kNone : Blanking::kAssumed};
}

}  // namespace panelguard
