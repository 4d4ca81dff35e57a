#pragma once

#include <string>

#include "system/files.h"

// Descriptors that systemd holds too, so that they stay open when this process dies. They are kept
// until the service stops.
namespace panelguard::descriptor_store {

// One kept by this run or an earlier one, or -1.
int Find(const std::string& name);

std::vector<std::string> Names();

// systemd drops a polled one that hangs up, and wakes for each of its events.
enum class Polled { kNo, kYes };

int Keep(const std::string& name, UniqueFd fd, Polled polled = Polled::kYes);
void Drop(const std::string& name);

// False when systemd did not start us.
bool OutlivesUs();

}  // namespace panelguard::descriptor_store
