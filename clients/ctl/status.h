#pragma once

#include "clients/ctl/output.h"

namespace panelguard::ctl {

// The floor and the ceiling, and where each comes from.
std::string DescribeRange(const Json& panel);

}  // namespace panelguard::ctl
