#include "lib/hardware/amd_backlight.h"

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
  std::from_chars(text.data() + 2, text.data() + text.size(), duty, 16);
  // A lit panel with no duty is not lit by this PWM. All ones is the driver's error.
  if (duty == 0 || duty > kFullDuty) return std::nullopt;
  return 100.0 * duty / kFullDuty;
}

}  // namespace panelguard
