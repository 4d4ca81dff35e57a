#pragma once

#include "clients/ctl/client.h"
#include "dbus/auto_names.h"
#include "lib/base/error.h"
#include "system/files.h"

namespace panelguard::ctl {

inline constexpr std::chrono::seconds kAutoTimeout{10};
inline constexpr const char* kNoAuto =
    "panelguard-auto is not running; install it, or try 'systemctl start panelguard-auto'";

// Whether a call failed because its service is not on the bus.
bool IsAbsent(const sdbus::Error& error);

// Throws IoError.
void CallAuto(Client& client, std::chrono::seconds timeout, const char* method,
              const auto&... arguments) {
  try {
    bus::Proxy(client.connection(), kAutoName, kAutoPath)
        ->callMethod(method)
        .onInterface(kAutoName)
        .withTimeout(timeout)
        .withArguments(arguments...)
        .storeResultsTo();
  } catch (const sdbus::Error& error) {
    throw IoError(IsAbsent(error) ? kNoAuto : error.getMessage());
  }
}

// With their names in snake case. Throws sdbus::Error.
Json AutoProperties(Client& client);

// "120 lux from als, which calls for 57%". Empty without a reading.
std::string DescribeLight(const Json& properties);

// Adds panelguard-auto's properties to a snapshot as "automation", and its problems to the
// daemon's. Adds nothing where it is neither running nor configured.
void AddAutomation(Client& client, const Path& config_dir, Json& snapshot);

void PrintAutomation(const Json& snapshot);

// By where it is, or else by what is in it.
bool IsAutoConfig(const Path& file);

void CheckAutoConfig(const Path& file, std::vector<std::string>& problems);

}  // namespace panelguard::ctl
