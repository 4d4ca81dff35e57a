#include "system/devices/connector_state.h"

#include "system/devices/sysfs.h"

namespace panelguard {

bool ConnectorBlanked(const ConnectorDevice& connector) {
  // There only an output that is given up altogether is surely without a picture.
  if (connector.SelfRefreshes() && sysfs::ReadText(connector.syspath + "/enabled") == "enabled")
    return false;
  return ConnectorReadsOff(connector);
}

bool ConnectorReadsOff(const ConnectorDevice& connector) {
  const std::string dpms = sysfs::ReadText(connector.syspath + "/dpms");
  return !dpms.empty() && dpms != "On";
}

// dpms alone reads On even for a connector that was never given a mode.
bool ConnectorSendsVideo(const ConnectorDevice& connector) {
  return sysfs::ReadText(connector.syspath + "/enabled") == "enabled" &&
         !ConnectorBlanked(connector);
}

}  // namespace panelguard
