#include "lib/settings/saved_panels.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

void Fuzz(std::string_view input) {
  const std::string saved = SavedPanels::Parse(input).Serialize();
  Require(SavedPanels::Parse(saved).Serialize() == saved);
}
