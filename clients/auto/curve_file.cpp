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
  const auto problem = std::make_shared<std::string>();
  const auto save = [problem, path = path_, text = curve.Serialize(),
                     unreadable = std::exchange(unreadable_, false)] {
    std::error_code ignored;
    std::filesystem::create_directories(path.parent_path(), ignored);
    if (unreadable) std::filesystem::rename(path, path.string() + ".unreadable", ignored);
    try {
      ReplaceFile(path, text, true);
    } catch (const IoError& error) {
      *problem = std::string("what was learned would not survive a restart: ") + error.what();
    }
  };
  writer_.Post(save, [this, problem] { problem_ = *problem; });
}

}  // namespace panelguard::automation
