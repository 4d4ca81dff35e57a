#include "lib/hardware/devices.h"

#include "lib/base/error.h"

namespace panelguard {

ConnectorEdid::ConnectorEdid(Bytes bytes) : bytes_(std::move(bytes)) {
  try {
    if (!bytes_.empty()) parsed_ = ParseEdid(bytes_);
  } catch (const InputError& error) {
    fault_ = error.what();
  }
}

PanelKey KeyOf(const ConnectorDevice& connector) {
  const auto& edid = connector.edid.parsed();
  return {connector.device, connector.place.empty() ? connector.name : connector.place,
          edid ? EdidKey(*edid) : ""};
}

}  // namespace panelguard
