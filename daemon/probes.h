#pragma once

#include "lib/plan/audit.h"

namespace panelguard {

// The readings that only an audit needs. Each may be slow or have side effects.

// The only use of the card's device node, and only while the connector is sending video.
Reading<Timing> ReadLiveMode(const ConnectorDevice& connector);

Reading<Millis> ReadDriverOffDelay(const ConnectorDevice& connector);

// `sensor` is a hwmon chip's name, with "/temp2" after it for an input other than the first, or
// the path of an input.
Reading<double> ReadTemperatureC(const std::optional<std::string>& sensor);

}  // namespace panelguard
