#include "system/descriptor_store.h"

#include <systemd/sd-daemon.h>

#include <cstdlib>
#include <map>

#include "system/owned.h"

namespace panelguard::descriptor_store {
namespace {

std::map<std::string, UniqueFd> Inherit() {
  std::map<std::string, UniqueFd> kept;
  char** names = nullptr;
  const int count = sd_listen_fds_with_names(0, &names);
  for (int i = 0; i < count; ++i) {
    const Owned<char, free> name(names[i]);
    kept[name.get()] = UniqueFd(SD_LISTEN_FDS_START + i);
  }
  free(static_cast<void*>(names));
  return kept;
}

std::map<std::string, UniqueFd>& Kept() {
  static std::map<std::string, UniqueFd> kept = Inherit();
  return kept;
}

}  // namespace

int Find(const std::string& name) {
  const auto found = Kept().find(name);
  return found != Kept().end() ? found->second.get() : -1;
}

std::vector<std::string> Names() {
  std::vector<std::string> names;
  for (const auto& [name, fd] : Kept()) names.push_back(name);
  return names;
}

int Keep(const std::string& name, UniqueFd fd, Polled polled) {
  const int number = fd.get();
  Kept()[name] = std::move(fd);
  const std::string poll = polled == Polled::kYes ? "" : "\nFDPOLL=0";
  sd_pid_notify_with_fds(0, 0, ("FDSTORE=1\nFDNAME=" + name + poll).c_str(), &number, 1);
  return number;
}

void Drop(const std::string& name) {
  Kept().erase(name);
  sd_notify(0, ("FDSTOREREMOVE=1\nFDNAME=" + name).c_str());
}

bool OutlivesUs() { return std::getenv("NOTIFY_SOCKET") != nullptr; }

}  // namespace panelguard::descriptor_store
