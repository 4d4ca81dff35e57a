#pragma once

#include <memory>

namespace panelguard {

template <auto Release>
struct Releaser {
  void operator()(auto* object) const { Release(object); }
};

// Owns a C object that `Release` frees.
template <typename T, auto Release>
using Owned = std::unique_ptr<T, Releaser<Release>>;

}  // namespace panelguard
