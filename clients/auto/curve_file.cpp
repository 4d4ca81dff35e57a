#include "clients/auto/curve_file.h"

#include "lib/base/error.h"

namespace panelguard::automation {

LightCurve CurveFile::Load() {
  try {
    if (Exists(path_)) return LightCurve::Parse(ReadFile(path_));
  } catch (const InputError& error) {
    unreadable_ = true;
    problem_ = error.In(path_) + "; the default curve is used until you next set a brightness";
  }
  return {};
}

void CurveFile::Save(const LightCurve& curve) {
  std::error_code ignored;
  std::filesystem::create_directories(path_.parent_path(), ignored);
  if (std::exchange(unreadable_, false))
    std::filesystem::rename(path_, path_.string() + ".unreadable", ignored);
  try {
    ReplaceFile(path_, curve.Serialize(), true);
    problem_.clear();
  } catch (const IoError& error) {
    problem_ = std::string("what was learned would not survive a restart: ") + error.what();
  }
}

}  // namespace panelguard::automation
