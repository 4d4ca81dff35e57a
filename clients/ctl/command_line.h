#pragma once

#include "clients/ctl/command.h"

namespace panelguard::ctl {

struct NamedCommand {
  const char* name;
  const char* summary;
  CommandPtr command;
};

// Runs the command that the arguments name, or else the first. Returns an exit status.
int RunCommandLine(const std::vector<NamedCommand>& commands, int argc, char** argv);

}  // namespace panelguard::ctl
