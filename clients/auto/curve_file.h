#pragma once

#include "lib/auto/light_curve.h"
#include "system/loop/worker.h"

namespace panelguard::automation {

// What has been learned, on disk. No failure here stops anything: it becomes a problem.
class CurveFile {
 public:
  CurveFile(Worker& writer, Path path) : writer_(writer), path_(std::move(path)) {}

  LightCurve Load();

  // Does not wait for the disk. A file that could not be read is moved aside first.
  void Save(const LightCurve& curve);

  const std::string& problem() const { return problem_; }

 private:
  Worker& writer_;
  Path path_;
  bool unreadable_ = false;
  std::string problem_;
};

}  // namespace panelguard::automation
