#include "lib/hardware/amd_backlight.h"

#include <fmt/core.h>

#include <charconv>

namespace panelguard {

// Firmware bends the curve, adaptive dimming lowers it, and bl_power is ignored.
DriverTraits AmdTraits(const BacklightDevice& backlight, const ConnectorDevice& panel) {
  // Its `scale` says "non-linear" whenever the firmware has a curve, but the duty then stays nearly
  // linear, and the levels are not spaced for the eye.
  DriverTraits traits{.curve = DutyCurve::Linear(backlight.max_level, Mapping::kEstimate),
                      .quirks = {.zero_is_lit = true}};
  // OLED and other HDR panels may be dimmed over AUX, and the GPU's PWM then means nothing.
  const AuxParameter aux = panel.firmware.aux;
  const bool hdr = panel.edid.parsed().value_or(Edid{}).hdr_nits.has_value();
  if (aux == AuxParameter::kForced || (aux == AuxParameter::kAuto && hdr)) return traits;
  traits.facts.shows_duty = true;
  if (const VideoTable* vfct = panel.firmware.Table("VFCT"))
    traits.facts.asked_hz = vfct->pwm_hz.value_or(0);
  return traits;
}

std::optional<double> ParseAmdDutyPercent(std::string_view text) {
  constexpr uint32_t kFullDuty = 0x10000;
  if (!text.starts_with("0x")) return std::nullopt;
  uint32_t duty = 0;
  const auto result = std::from_chars(text.data() + 2, text.data() + text.size(), duty, 16);
  // All ones is the driver's error.
  if (result.ec != std::errc() || duty > kFullDuty) return std::nullopt;
  return 100.0 * duty / kFullDuty;
}

std::string AdaptiveDimmingFile(const ConnectorDevice& panel) {
  return fmt::format("/sys/class/drm/{}-{}/amdgpu/panel_power_savings", panel.card, panel.name);
}

std::string AdaptiveDimmingWarning(const ConnectorDevice& panel) {
  return fmt::format(
      "the GPU's adaptive dimming is on, and can take the duty under any floor; "
      "'echo 0 | sudo tee {}' switches it off, and amdgpu.abmlevel=0 on the kernel's command line "
      "keeps power managers from switching it on again",
      AdaptiveDimmingFile(panel));
}

}  // namespace panelguard
