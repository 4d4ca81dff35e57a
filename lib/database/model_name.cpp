#include "lib/database/model_name.h"

#include <algorithm>

#include "lib/base/text.h"

namespace panelguard {
namespace {

bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool IsLetter(char c) { return c >= 'A' && c <= 'Z'; }

// AUO's scheme is a letter, the size, two or three letters and a serial: B156HW01, B133HAN03.
size_t AuoBaseLength(std::string_view name) {
  for (const std::string_view shape : {"A000AAA00", "A000AA00"}) {
    const auto fits = [](char kind, char c) { return kind == 'A' ? IsLetter(c) : IsDigit(c); };
    if (std::ranges::equal(shape, name.substr(0, shape.size()), fits)) return shape.size();
  }
  return 0;
}

}  // namespace

ModelName::ModelName(std::string_view text) : base_(ToUpper(text)) {
  std::erase_if(base_, [](char c) { return !IsDigit(c) && !IsLetter(c); });
  if (base_.starts_with("AUO") && AuoBaseLength(base_.substr(3)) > 0) base_.erase(0, 3);
  const size_t length = AuoBaseLength(base_);
  if (length == 0) return;
  revision_ = base_.substr(length);
  base_.resize(length);
  if (revision_.size() > 1 && revision_[0] == 'V') revision_.erase(0, 1);
}

bool ModelName::IsRevisionOf(const ModelName& other) const {
  return !empty() && base_ == other.base_ && revision_ != other.revision_;
}

bool ModelName::Abbreviates(const ModelName& full) const {
  if (empty() || !revision_.empty()) return false;
  // To fit, Dell may also drop the first letter, or the zero of the serial: 156HW01, B156HW1.
  const std::string& whole = full.base_;
  if (whole.starts_with(base_)) return true;
  if (AuoBaseLength(whole) == 0) return false;
  std::string without_zero = whole;
  if (whole[whole.size() - 2] == '0') without_zero.erase(whole.size() - 2, 1);
  return whole.substr(1).starts_with(base_) || without_zero == base_;
}

bool ModelName::IsPartNumber() const {
  return base_.size() >= 6 && std::ranges::count_if(base_, IsDigit) >= 3 &&
         std::ranges::count_if(base_, IsLetter) >= 2;
}

std::string ModelText(const Edid& edid) {
  std::string best;
  for (const std::string& text : edid.texts) {
    if (ModelName(text).IsPartNumber()) return text;
    if (best.empty() && text != edid.vendor) best = text;
  }
  return best;
}

}  // namespace panelguard
