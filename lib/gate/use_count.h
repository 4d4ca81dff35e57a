#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <utility>

namespace panelguard {

// Finds out whether a program keeps using one of the gate's files after a stand-in has covered it.
// Any number of programs may still be finishing a use that they began earlier, so only repeats
// count.
class UseCount {
 public:
  // Returns whether the thread must look up its path again. One that was only late then finds the
  // stand-in. One that comes back has a way round it, and counts.
  bool AddOpen(int64_t thread_id);

  // A write counts as one at offset 0, as it does in sysfs.
  void AddReadOrWrite(uint64_t handle, int64_t offset_bytes);

  bool busy() const { return busy_; }

 private:
  void Add(int& uses);

  std::set<int64_t> sent_back_;
  int opens_ = 0;
  std::map<std::pair<uint64_t, int64_t>, int> uses_by_handle_and_offset_;
  bool busy_ = false;
};

}  // namespace panelguard
