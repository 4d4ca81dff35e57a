#include "lib/gate/use_count.h"

namespace panelguard {

bool UseCount::AddOpen(int64_t thread_id) {
  if (sent_back_.insert(thread_id).second) return true;
  sent_back_.erase(thread_id);
  Add(opens_);
  return false;
}

void UseCount::AddReadOrWrite(uint64_t handle, int64_t offset_bytes) {
  Add(uses_by_handle_and_offset_[{handle, offset_bytes}]);
}

void UseCount::Add(int& uses) {
  constexpr int kBusyUses = 8;
  if (++uses >= kBusyUses) busy_ = true;
}

}  // namespace panelguard
