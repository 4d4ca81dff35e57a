#include "lib/plan/status.h"

#include <fmt/core.h>

#include <cmath>

#include "lib/base/text.h"
#include "lib/hardware/amd_backlight.h"
#include "lib/plan/drive_caveats.h"
#include "lib/plan/gate_plan.h"
#include "lib/plan/range.h"

namespace panelguard {
namespace {

const char* DutyWord(const PanelFacts& facts, const Plan& plan, bool working) {
  const bool limited = plan.min_source != LimitSource::kNone ||
                       plan.max_source != LimitSource::kNone ||
                       (plan.drive == Drive::kKernel && !plan.keeps_zero);
  if (!limited || facts.adaptive_dimming) return "unavailable";
  if (plan.drive == Drive::kDirect) return working ? "enforced" : "unavailable";
  return working && facts.config.enforce.value_or(true) ? "corrected" : "audited";
}

const char* FrequencyWord(const Plan& plan, bool working) {
  const bool known = plan.period_ns > 0 || plan.driver.asked_hz > 0;
  if (!plan.limits.frequency_hz.bounded() || !known) return "unavailable";
  if (plan.drive == Drive::kDirect) return working ? "enforced" : "unavailable";
  return "audited";
}

const char* PowerOffWord(const PanelFacts& facts, const Plan& plan, const LightState& light,
                         bool working) {
  if (plan.limits.delays.min_off == Millis(0) || !working) return "unavailable";
  if (plan.drive == Drive::kDirect) {
    const bool switched = facts.config.drive && facts.config.drive->supply;
    return switched && light.drive.supply_kept_on.empty() ? "enforced" : "held";
  }
  return plan.quirks.switches_off() ? "held" : "unavailable";
}

std::string FamilyAdvice(const Entry& relative) {
  const PanelLimits limits = LimitsOf(relative);
  std::string advice = fmt::format("the limits of {} are not applied", relative.model);
  if (limits.duty_percent.bounded())
    advice += fmt::format(", duty {}%", limits.duty_percent.Range());
  if (const auto ms = limits.delays.min_off.count(); ms > 0)
    advice += fmt::format(", {} ms off", ms);
  return advice + fmt::format("; to use them, set model = \"{}\" in the config", relative.model);
}

std::vector<std::string> Notes(const PanelFacts& facts, const Plan& plan, const LightState& light) {
  std::vector<std::string> notes = plan.notes;
  if (!facts.choice.advice.empty()) notes.push_back(CleanText(facts.choice.advice));
  if (plan.match.kind == MatchKind::kFamily) notes.push_back(FamilyAdvice(*plan.match.entry));
  if (plan.below_min_duty) {
    notes.push_back(fmt::format(
        "the floor in force is below the {}% duty of the {}",
        plan.limits.MinDutyPercent(plan.period_ns),
        plan.duty_source == LimitSource::kDatasheet ? "datasheet" : "conservative default"));
  }
  if (plan.drive == Drive::kKernel && plan.period_ns > 0 &&
      !plan.limits.AllowsPeriod(plan.period_ns)) {
    notes.push_back(fmt::format("the PWM frequency is outside the panel's {} Hz",
                                plan.limits.frequency_hz.Range()));
  }
  if (plan.driver.asked_hz > 0 && !plan.limits.frequency_hz.Allows(plan.driver.asked_hz)) {
    notes.push_back(fmt::format("the firmware asks for a PWM frequency outside the panel's {} Hz",
                                plan.limits.frequency_hz.Range()));
  }
  if (facts.adaptive_dimming) notes.push_back(AdaptiveDimmingWarning(facts.connector));
  if (facts.floor_duty.drifted()) notes.push_back(DriftWarning(facts.floor_duty));
  if (!plan.driver.note.empty()) notes.push_back(plan.driver.note);
  std::ranges::move(DriveNotes(light.drive), std::back_inserter(notes));
  return notes;
}

void DescribeHardware(const ConnectorDevice& connector, Status& status) {
  if (const auto& edid = connector.edid.parsed()) {
    status.diagonal_inches = std::round(edid->diagonal_inches * 10) / 10;
    if (const auto& steps = edid->brightness_table) {
      status.maker_lowest_percent = steps->LowestDutyPercent();
      status.maker_lowest_nits = steps->lowest_nits;
      status.maker_top_nits = steps->top_nits;
    }
    if (const auto& mode = edid->timing) {
      status.native_mode =
          fmt::format("{}x{} at {:.0f} Hz", mode->width_px, mode->height_px, mode->RefreshHz());
    }
  }
  if (const auto& table = connector.firmware.table) {
    if (table->pwm_hz) status.firmware["pwm_hz"] = *table->pwm_hz;
    if (const auto duty = table->MinDutyPercent()) status.firmware["min_duty_percent"] = *duty;
    if (table->off_ms) status.firmware["off_ms"] = *table->off_ms;
  }
}

void DescribeLight(const PanelFacts& facts, const Plan& plan, const LightState& light,
                   Status& status) {
  if (facts.config.drive && plan.drive == Drive::kDirect) {
    status.backlight = fmt::format("{}:{}", facts.config.drive->pwm_device.value_or(""),
                                   facts.config.drive->pwm_channel.value_or(0));
    status.backlight_reason = "driven directly, as in " + facts.config.drive->where;
  } else if (facts.choice.backlight) {
    status.backlight = CleanText(facts.choice.backlight->name);
  }
  status.brightness = light.level;
  status.min_brightness = plan.scale.range().min;
  status.max_brightness = plan.scale.range().max;
  status.full_brightness = plan.max_level();
  status.floor_duty = facts.floor_duty.stored_percent.value_or(0);
  status.maker_lowest_level = MakerLowestLevel(plan).value_or(0);
  status.percent = plan.scale.Percent(light.level);
}

// Only the chip knows its real figures, and sysfs repeats what was requested.
void DescribePulse(const Plan& plan, const DriveCaveats& drive, Status& status) {
  if (!drive.real_pulse) {
    status.pwm_frequency_reason =
        "as requested: the kernel does not show how the chip rounds that or the duty";
    return;
  }
  const uint64_t period_ns = drive.real_pulse->period_ns;
  status.pwm_frequency = static_cast<uint32_t>(std::lround(FrequencyHz(period_ns)));
  status.pwm_frequency_reason = "read from the chip";
  if (!drive.real_pulse_illegal) return;
  std::string& word =
      status.enforcement[plan.limits.AllowsPeriod(period_ns) ? "duty" : "frequency"];
  if (word == "enforced") word = "audited";
}

}  // namespace

std::string WhyDark(const LightState& light, bool output_down) {
  const bool coming = light.busy && light.fault.empty();
  if (output_down && (!light.switched_off || coming))
    return "the panel is off, because the compositor has powered the output down; wake it there";
  if (light.lit || coming) return "";
  return "the panel is off; 'panelguardctl on' lights it";
}

Status Describe(const PanelFacts& facts, const Plan& plan, const LightState& light) {
  const bool working = plan.drive != Drive::kNone && light.fault.empty();
  Status status{.connector = facts.connector.name,
                .vendor = plan.identity.edid ? plan.identity.edid->vendor : "",
                .product = plan.identity.edid ? plan.identity.edid->product : uint16_t{0},
                .model = ModelOf(plan.match, plan.identity),
                .match = ToString(plan.match.kind),
                .match_reason = plan.match.reason,
                .drive = ToString(plan.drive),
                .backlight_reason = facts.choice.reason,
                .min_source = ToString(plan.min_source),
                .max_source = ToString(plan.max_source),
                .powered = light.lit,
                .min_duty = plan.limits.MinDutyPercent(plan.period_ns),
                .duty_mapping = ToString(plan.scale.curve().mapping()),
                .pwm_frequency = static_cast<uint32_t>(std::lround(FrequencyHz(plan.period_ns))),
                .pwm_frequency_reason = plan.driver.period_reason,
                .min_off_ms = static_cast<uint32_t>(plan.limits.delays.min_off.count()),
                .enforcement = {{"duty", DutyWord(facts, plan, working && !light.fight)},
                                {"frequency", FrequencyWord(plan, working)},
                                {"power_off", PowerOffWord(facts, plan, light, working)}},
                .fault = CleanText(light.fault),
                .notes = Notes(facts, plan, light),
                .supply_notes = SupplyNotes(light.drive)};
  for (const std::string& name : facts.choice.others)
    status.other_backlights.push_back(CleanText(name));
  DescribeHardware(facts.connector, status);
  if (plan.drive != Drive::kNone) DescribeLight(facts, plan, light, status);
  if (plan.drive == Drive::kDirect) DescribePulse(plan, light.drive, status);
  DescribeGate(facts, light, status);
  return status;
}

}  // namespace panelguard
