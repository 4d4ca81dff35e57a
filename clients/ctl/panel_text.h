#pragma once

#include "clients/ctl/output.h"

namespace panelguard::ctl {

void PrintRow(const char* label, const std::string& text);

// A panel's rows in status.
void PrintPanel(const Json& panel);

// What the EDID's brightness table says, in sentences. Empty if it has none.
std::vector<std::string> DescribeMakerStep(const Json& panel);

// The floor and the ceiling, and where each comes from.
std::string DescribeRange(const Json& panel);

}  // namespace panelguard::ctl
