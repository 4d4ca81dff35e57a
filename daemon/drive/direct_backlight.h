#pragma once

#include "daemon/backlight.h"
#include "daemon/drive/board_drive.h"
#include "system/storage/panel_storage.h"

namespace panelguard {

// The lines of a [drive] section.
class DirectBacklight final : public Backlight {
 public:
  // `facts` must outlive it. `on_change` is called when the hardware may have changed.
  DirectBacklight(EventLoop& loop, const DriveConfig& drive, const PanelFacts& facts,
                  const Plan& plan, PanelStorage& saved, std::function<void()> on_change);

  Light& light() override { return light_; }
  bool Fits(const PanelFacts& facts) const override;
  std::vector<std::string> Configure(const PanelFacts& facts, const Plan& plan) override;

 private:
  Wiring wiring_;
  LineWatch watch_;
  BoardDrive drive_;
  DirectLight light_;
};

}  // namespace panelguard
