#pragma once

#include <string>

#include "system/files.h"

// Descriptors that systemd holds too, so that they stay open when this process dies. They are kept
// until the service stops: the kernel promises nothing about a line that has been released.
namespace panelguard::descriptor_store {

// One kept by this run or an earlier one, or -1.
int Find(const std::string& name);

int Keep(const std::string& name, UniqueFd fd);
void Drop(const std::string& name);

// False when systemd did not start us.
bool OutlivesUs();

}  // namespace panelguard::descriptor_store
