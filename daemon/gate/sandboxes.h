#pragma once

#include <sys/types.h>

#include <map>
#include <string>
#include <vector>

#include "lib/gate/mount_table.h"

// A new mount reaches every sandbox with the same flags, whether or not its /sys is read-only.
// These functions visit each mount namespace to put that right, and the kernel does the checking
// from then on. They take a while, and end the process if a namespace keeps them for too long.
namespace panelguard::gate {

// Lives from before a mount until its copies have been matched. Meanwhile a mismatch is our own
// doing, and must not be kept. It is a file, so that the next gate knows if this one dies.
class UnmatchedMark {
 public:
  UnmatchedMark();
  UnmatchedMark(const UnmatchedMark&) = delete;
  UnmatchedMark& operator=(const UnmatchedMark&) = delete;
  ~UnmatchedMark();

  static void RemoveAll();

 private:
  std::string path_;
};

// Whether a file is read-only, by the inode of its namespace and its path there.
using SandboxAccess = std::map<std::pair<ino_t, std::string>, bool>;

// Of the paths that lead to one of our mounts.
SandboxAccess AccessInSandboxes();

// Makes each copy of these mounts read-only exactly where its path was `before`, or else where what
// it covers is. Returns false if a program was already opening one that it must not write. Throws
// IoError.
bool MatchAccessInSandboxes(const std::vector<dev_t>& devices, const SandboxAccess& before);

// A sandbox that began under the gate may have made one of its files alone writable, or read-only.
// That would go with our mount, so the sandbox gets a bind of its own.
void KeepExceptionsInSandboxes();

// `file` is a mountinfo, which can be of any size.
std::vector<MountRow> ReadMountTable(const char* file);

}  // namespace panelguard::gate
