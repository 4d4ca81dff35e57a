#pragma once

#include "daemon/attachment.h"
#include "daemon/drive/board_drive.h"

namespace panelguard {

// The lines of a [drive] section.
class DirectAttachment final : public Attachment {
 public:
  DirectAttachment(const PanelContext& panel, const DriveConfig& drive);

  Light& light() override { return light_; }
  bool Fits(const PanelFacts& facts) const override;
  std::vector<std::string> Configure() override;

 private:
  std::unique_ptr<DrivePort> MakeDrive();

  const PanelContext& panel_;
  Wiring wiring_;
  LineWatch watch_;
  BoardDrive* drive_ = nullptr;  // The light owns it.
  DirectLight light_;
};

}  // namespace panelguard
