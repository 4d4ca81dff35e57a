#include "lib/hardware/driver.h"

#include "lib/hardware/amd_backlight.h"
#include "lib/hardware/intel_backlight.h"

namespace panelguard {
namespace {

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
  if (backlight.led) {
    // The class defines 0 as off, and has no bl_power.
    return {.curve = DutyCurve::Linear(backlight.max_level, Mapping::kEstimate),
            .quirks = {.zero_is_off = true, .led_class = true}};
  }
  if (backlight.pwm_node || backlight.parent_driver == "pwm-backlight") {
    return {.curve = PwmCurve(backlight),
            .quirks = {.blanking = Blanking::kKnown, .zero_is_off = true},
            .period_ns = backlight.pwm_node ? backlight.pwm_node->PeriodNs() : 0,
            .facts = {.period_reason =
                          backlight.pwm_node ? backlight.pwm_node->WhyNoPeriod() : Condition()}};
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
          .quirks = {.blanking = ignores_power ? Blanking::kNone : Blanking::kAssumed,
                     .zero_is_lit = acpi}};
}

}  // namespace panelguard
