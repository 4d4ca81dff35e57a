#include "lib/light/direct/pad.h"

namespace panelguard {

Pad::Pad(std::string_view memo) : readable_(memo == "readable") {
  if (memo != "on" && memo != "off") return;
  driven_ = memo == "on";
  contradicted_ = true;
}

bool Pad::See(bool reads_on) {
  if (!first_reading_) first_reading_ = reads_on;
  if (reads_on != first_reading_) readable_ = true;
  if (readable_ || !driven_) return reads_on;
  if (reads_on != *driven_) contradicted_ = true;
  return *driven_;
}

void Pad::Drove(bool on) {
  driven_ = on;
  confirmed_ = true;
}

void Pad::OnOutsideWrite() {
  if (!blind()) return;
  driven_ = false;
  confirmed_ = false;
}

std::string Pad::Memo() const {
  if (readable_) return "readable";
  if (!contradicted_) return "";
  return driven_ == true ? "on" : "off";
}

}  // namespace panelguard
