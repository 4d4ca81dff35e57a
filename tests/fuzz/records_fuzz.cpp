#include "lib/base/error.h"
#include "lib/settings/saved_panels.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

namespace {

template <typename Record>
void RoundTrip(std::string_view input) {
  std::string saved;
  try {
    saved = SavedPanels<Record>::Parse(input).Serialize();
  } catch (const InputError&) {
    return;  // Another kind of file may still take it.
  }
  Require(SavedPanels<Record>::Parse(saved).Serialize() == saved);
}

}  // namespace

void Fuzz(std::string_view input) {
  RoundTrip<SavedState>(input);
  RoundTrip<SavedLimits>(input);
  RoundTrip<SavedBoot>(input);
}
