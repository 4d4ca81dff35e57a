#include "tests/fuzz/fuzz.h"

#include "lib/base/error.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    Fuzz({reinterpret_cast<const char*>(data), size});
  } catch (const panelguard::InputError& error) {
    Require(*error.what() != '\0');
  }
  return 0;
}
