#pragma once

#include "daemon/attachment.h"
#include "daemon/backlight/gate_link.h"
#include "daemon/backlight/sysfs_backlight.h"
#include "daemon/backlight/write_watch.h"
#include "lib/light/gated_light.h"
#include "lib/light/kernel/boot_restore.h"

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
  std::unique_ptr<BacklightPort> OpenFiles();
  void Restore();
  void ConfigureGate();

  const PanelContext& panel_;
  BacklightDevice device_;
  bool has_connector_;
  WriteWatch writes_;
  std::string unwatched_;  // Set before the light's first read, so that no write falls between.
  SysfsBacklight* files_ = nullptr;  // The light owns it.
  GatedLight light_;
  std::optional<BootRestore> restore_;
  TimePoint attached_at_ = Now();
  std::optional<GateLink> gate_;
};

}  // namespace panelguard
