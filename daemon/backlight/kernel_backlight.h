#pragma once

#include "daemon/backlight.h"
#include "daemon/backlight/gate_link.h"
#include "daemon/backlight/sysfs_backlight.h"
#include "system/storage/panel_storage.h"

namespace panelguard {

// A light that a kernel driver owns.
class KernelBacklight final : public Backlight {
 public:
  // `facts` must outlive it. `on_change` is called when the hardware may have changed.
  KernelBacklight(EventLoop& loop, const BacklightDevice& device, const PanelFacts& facts,
                  const Plan& plan, PanelStorage& saved, std::function<void()> on_change);

  Light& light() override { return light_; }
  bool Fits(const PanelFacts& facts) const override;
  std::vector<std::string> Configure(const PanelFacts& facts, const Plan& plan) override;
  void Release() override { light_.Release(); }
  void Stop() override;

 private:
  std::string WatchWrites();

  EventLoop& loop_;
  BacklightDevice device_;
  bool has_connector_;
  std::function<void()> on_change_;
  std::optional<InotifyWatch> writes_;
  std::string unwatched_;  // Set before the light's first read, so that no write falls between.
  SysfsBacklight files_;
  KernelLight light_;
  GateLink gate_;
  bool stopping_ = false;
};

}  // namespace panelguard
