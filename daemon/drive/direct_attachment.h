#pragma once

#include "daemon/attachment.h"
#include "daemon/drive/sysfs_drive.h"

namespace panelguard {

// The lines of a [drive] section.
class DirectAttachment final : public Attachment {
 public:
  DirectAttachment(const PanelContext& panel, const DriveConfig& drive);

  Light& light() override { return light_; }
  bool Fits(const PanelFacts& facts) const override;
  std::vector<std::string> Configure() override;

 private:
  const PanelContext& panel_;
  Wiring wiring_;
  DirectLight light_;
};

}  // namespace panelguard
