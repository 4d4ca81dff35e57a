#pragma once

#include "daemon/attachment.h"
#include "daemon/backlight/write_watch.h"
#include "lib/light/boot_restore.h"
#include "lib/light/kernel_light.h"

namespace panelguard {

// A light that a kernel driver owns.
class KernelAttachment final : public Attachment {
 public:
  KernelAttachment(const PanelContext& panel, const BacklightDevice& device);

  Light& light() override { return light_; }
  bool Fits(const PanelFacts& facts) const override;
  std::vector<std::string> Configure() override;
  void Review() override;
  void Release() override { light_.Release(); }

 private:
  void Restore();

  const PanelContext& panel_;
  BacklightDevice device_;
  WriteWatch writes_;
  std::string unwatched_;  // Set before the light's first read, so that no write falls between.
  KernelLight light_;
  std::optional<BootRestore> restore_;
};

}  // namespace panelguard
