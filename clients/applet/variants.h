#pragma once

#include <glibmm/variant.h>

#include <tuple>

namespace panelguard::applet {

// The arguments of a D-Bus call, reply or signal.
template <typename... Values>
Glib::VariantContainerBase Arguments(const Values&... values) {
  return Glib::Variant<std::tuple<Values...>>::create({values...});
}

template <typename T>
T Argument(Glib::VariantContainerBase arguments, gsize index = 0) {
  return Glib::VariantBase::cast_dynamic<Glib::Variant<T>>(arguments.get_child(index)).get();
}

}  // namespace panelguard::applet
