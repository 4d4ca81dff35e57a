#pragma once

#include "clients/ctl/command.h"
#include "system/config/settings_loader.h"

namespace panelguard::ctl {

// What the commands that need no daemon share. They use the daemon's own loader and scan.

SettingsLoader LoaderFor(const Options& options);

// Problems go to stderr: the result may be wrong for want of a rejected file.
Settings LoadSettings(const Options& options);

// This machine's connected panels, or the one that the options name.
std::vector<PanelFacts> LocalPanels(const Options& options, const Config& config);

// The same, but throws if there is none.
std::vector<PanelFacts> RequireLocalPanels(const Options& options, const Config& config);

// "-" is standard input. Throws InputError.
std::string ReadInput(const std::string& file);

}  // namespace panelguard::ctl
