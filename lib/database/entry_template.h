#pragma once

#include <string>

#include "lib/database/match.h"

namespace panelguard {

// A valid panel file that matches this panel, with the figures left to fill in.
std::string EntryTemplate(const Identity& identity);

}  // namespace panelguard
