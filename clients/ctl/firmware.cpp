#include "clients/ctl/firmware.h"

#include "clients/ctl/commands.h"
#include "clients/ctl/local.h"
#include "clients/ctl/panel_text.h"
#include "lib/base/error.h"
#include "lib/hardware/vbt.h"
#include "lib/hardware/vfct.h"

namespace panelguard::ctl {
namespace {

template <typename T>
Json OrNull(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json OrNull(const std::string& text) { return text.empty() ? Json() : Json(text); }

std::string MethodName(VbtMethod method) {
  switch (method) {
    case VbtMethod::kNativePwm:
      return "the GPU's PWM";
    case VbtMethod::kDsiCommands:
      return "DSI commands";
    case VbtMethod::kVesaAux:
      return "VESA's AUX interface";
  }
  return fmt::format("method {}", static_cast<int>(method));
}

VideoTable ParseVideoTable(ByteView bytes) {
  if (bytes.empty()) throw InputError("the file is empty");
  if (IsVbt(bytes)) return ParseVbt(bytes);
  if (IsVfct(bytes)) return ParseVfct(bytes);
  throw InputError("not a video table: it is neither Intel's VBT, nor AMD's VFCT or video BIOS");
}

Firmware FirmwareInFile(const std::string& file) {
  try {
    return {.table = ParseVideoTable(AsBytes(ReadInput(file))), .file = file};
  } catch (const InputError& error) {
    return {.file = file, .problem = error.what()};
  }
}

void PrintVideoTable(const std::string& title, const VideoTable& table) {
  fmt::print("{}: {}{}{}\n", CleanText(title), table.format, table.version.empty() ? "" : " ",
             table.version);
  if (!table.panel.empty()) PrintRow("Panel", table.panel);
  if (table.method) PrintRow("Dimming", "by " + MethodName(*table.method));
  if (table.pwm_hz) PrintRow("Frequency", fmt::format("{} Hz", *table.pwm_hz));
  if (const auto duty = table.MinDutyPercent())
    PrintRow("Duty", fmt::format("at least {:.1f}%", *duty));
  if (table.off_ms) PrintRow("Power-off", fmt::format("{} ms", *table.off_ms));
  if (!table.remark.empty()) PrintRow("Note", table.remark);
}

class ShowFirmware final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Add(
        "files", files_,
        "A VBT, a VFCT or AMD's video BIOS; - is standard input. Default: this machine's");
  }

  int Run(const Options& options) override {
    for (const std::string& file : files_) Show(options, "", FirmwareInFile(file));
    if (files_.empty()) {
      for (const PanelFacts& facts : RequireLocalPanels(options, LoadSettings(options).config))
        Show(options, facts.connector.name, facts.connector.firmware);
    }
    if (printed_) fmt::print("These are the laptop maker's settings, not the panel's limits.\n");
    return failed_ ? kFailed : kFine;
  }

 private:
  void Show(const Options& options, const std::string& connector, const Firmware& firmware) {
    failed_ |= !firmware.table;
    const char* comma = connector.empty() || firmware.file.empty() ? "" : ", ";
    const std::string title = connector + comma + firmware.file;
    if (options.json) {
      Json report = FirmwareReport(firmware);
      if (!connector.empty()) report["connector"] = connector;
      PrintJson(report);
    } else if (firmware.table) {
      PrintVideoTable(title, *firmware.table);
      printed_ = true;
    } else {
      Complain(title + ": " + firmware.problem);
    }
  }

  std::vector<std::string> files_;
  bool printed_ = false;
  bool failed_ = false;
};

}  // namespace

Json FirmwareReport(const Firmware& firmware) {
  if (!firmware.table) return {{"file", OrNull(firmware.file)}, {"error", firmware.problem}};
  const VideoTable& table = *firmware.table;
  return {{"file", firmware.file},
          {"pwm_hz", OrNull(table.pwm_hz)},
          {"min_duty_percent", OrNull(table.MinDutyPercent())},
          {"off_ms", OrNull(table.off_ms)},
          {"format", table.format},
          {"version", OrNull(table.version)},
          {"panel", OrNull(table.panel)},
          {"method", table.method ? Json(static_cast<int>(*table.method)) : Json()},
          {"note", OrNull(table.remark)}};
}

CommandPtr FirmwareCommand() { return std::make_unique<ShowFirmware>(); }

}  // namespace panelguard::ctl
