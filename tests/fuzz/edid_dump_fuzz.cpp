#include "lib/edid/edid_dump.h"
#include "tests/fuzz/fuzz.h"

using namespace panelguard;

void Fuzz(std::string_view input) {
  for (const Bytes& bytes : ExtractEdids(input)) {
    Require(HasEdidHeader(bytes));
    ParseEdid(bytes);
  }
}
