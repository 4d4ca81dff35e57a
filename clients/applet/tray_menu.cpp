#include "clients/applet/tray_menu.h"

#include <numeric>

#include "clients/applet/variants.h"

namespace panelguard::applet {
namespace {

constexpr const char* kMenuInterface = "com.canonical.dbusmenu";

constexpr const char* kMenuXml = R"xml(
<node>
  <interface name="com.canonical.dbusmenu">
    <property name="Version" type="u" access="read"/>
    <property name="TextDirection" type="s" access="read"/>
    <property name="Status" type="s" access="read"/>
    <property name="IconThemePath" type="as" access="read"/>
    <method name="GetLayout">
      <arg type="i"/><arg type="i"/><arg type="as"/>
      <arg type="u" direction="out"/><arg type="(ia{sv}av)" direction="out"/>
    </method>
    <method name="GetGroupProperties">
      <arg type="ai"/><arg type="as"/><arg type="a(ia{sv})" direction="out"/>
    </method>
    <method name="GetProperty">
      <arg type="i"/><arg type="s"/><arg type="v" direction="out"/>
    </method>
    <method name="Event"><arg type="i"/><arg type="s"/><arg type="v"/><arg type="u"/></method>
    <method name="EventGroup"><arg type="a(isvu)"/><arg type="ai" direction="out"/></method>
    <method name="AboutToShow"><arg type="i"/><arg type="b" direction="out"/></method>
    <method name="AboutToShowGroup">
      <arg type="ai"/><arg type="ai" direction="out"/><arg type="ai" direction="out"/>
    </method>
    <signal name="ItemsPropertiesUpdated"><arg type="a(ia{sv})"/><arg type="a(ias)"/></signal>
    <signal name="LayoutUpdated"><arg type="u"/><arg type="i"/></signal>
  </interface>
</node>)xml";

Glib::VariantBase MenuProperty(const Glib::ustring& name) {
  if (name == "Version") return Glib::Variant<guint32>::create(3);
  if (name == "IconThemePath") return Glib::Variant<std::vector<Glib::ustring>>::create({});
  return Glib::Variant<Glib::ustring>::create(name == "Status" ? "normal" : "ltr");
}

// One underscore would mark an access key.
Glib::ustring DoubleUnderscores(const Glib::ustring& label) {
  Glib::ustring doubled;
  for (const gunichar c : label) doubled.append(c == '_' ? 2 : 1, c);
  return doubled;
}

Gio::DBus::Error NotInMenu() { return {Gio::DBus::Error::INVALID_ARGS, "not in this menu"}; }

}  // namespace

TrayMenu::TrayMenu(Glib::RefPtr<Gio::DBus::Connection> session)
    : session_(std::move(session)),
      vtable_(
          [this](auto&&, auto&&, auto&&, auto&&, const Glib::ustring& method,
                 const Glib::VariantContainerBase& arguments, const auto& invocation) {
            try {
              invocation->return_value(Answer(method, arguments));
            } catch (const Gio::DBus::Error& error) {
              invocation->return_error(error);
            }
          },
          [](Glib::VariantBase& value, auto&&, auto&&, auto&&, auto&&, const Glib::ustring& name) {
            value = MenuProperty(name);
          }) {
  const auto node = Gio::DBus::NodeInfo::create_for_xml(kMenuXml);
  object_ = session_->register_object(kPath, node->lookup_interface(), vtable_);
}

TrayMenu::~TrayMenu() { session_->unregister_object(object_); }

void TrayMenu::Show(std::vector<Item> items) {
  Ids changed;
  for (size_t i = 0; i < std::min(items.size(), items_.size()); ++i) {
    if (items[i].label.raw() != items_[i].label.raw() || !items[i].action != !items_[i].action)
      changed.push_back(static_cast<int32_t>(i + 1));
  }
  items_ = std::move(items);
  if (changed.empty()) return;
  const std::vector<std::tuple<int32_t, std::vector<Glib::ustring>>> none_removed;
  session_->emit_signal(kPath, kMenuInterface, "ItemsPropertiesUpdated", {},
                        Arguments(PropertiesOf(changed), none_removed));
}

// Callers may name the properties that they want. There are so few that each gets them all.
Glib::VariantContainerBase TrayMenu::Answer(const Glib::ustring& method,
                                            const Glib::VariantContainerBase& arguments) {
  if (method == "GetGroupProperties") {
    const auto ids = Argument<Ids>(arguments);
    return Arguments(PropertiesOf(ids.empty() ? AllIds() : ids));
  }
  if (method == "AboutToShowGroup") {
    auto unknown = Argument<Ids>(arguments);
    std::erase_if(unknown, [this](int32_t id) { return Has(id); });
    return Arguments(Ids(), unknown);
  }
  if (method == "EventGroup") {
    using Container = Glib::VariantContainerBase;
    auto events = Container::cast_dynamic<Container>(Container(arguments).get_child(0));
    Ids unknown;
    for (gsize i = 0; i < events.get_n_children(); ++i) {
      const auto event = Container::cast_dynamic<Container>(events.get_child(i));
      if (!OnEvent(event)) unknown.push_back(Argument<int32_t>(event));
    }
    return Arguments(unknown);
  }

  const auto id = Argument<int32_t>(arguments);
  if (!Has(id)) throw NotInMenu();
  if (method == "AboutToShow") return Arguments(false);
  if (method == "GetLayout") {
    return Glib::VariantContainerBase::create_tuple(
        {Glib::Variant<guint32>::create(1), Layout(id, Argument<int32_t>(arguments, 1) != 0)});
  }
  if (method == "GetProperty") {
    const Glib::VariantBase value = PropertiesOf(id)[Argument<Glib::ustring>(arguments, 1)];
    if (!value) throw NotInMenu();
    return Arguments(value);
  }
  OnEvent(arguments);
  return {};
}

TrayMenu::Ids TrayMenu::AllIds() const {
  Ids ids(items_.size() + 1);
  std::iota(ids.begin(), ids.end(), 0);
  return ids;
}

TrayMenu::Properties TrayMenu::PropertiesOf(int32_t id) const {
  using Text = Glib::Variant<Glib::ustring>;
  if (id == 0) return {{"children-display", Text::create("submenu")}};
  const Item& item = items_[static_cast<size_t>(id - 1)];
  if (item.label.empty()) return {{"type", Text::create("separator")}};
  return {{"label", Text::create(DoubleUnderscores(item.label))},
          {"enabled", Glib::Variant<bool>::create(item.action != nullptr)}};
}

std::vector<std::tuple<int32_t, TrayMenu::Properties>> TrayMenu::PropertiesOf(
    const Ids& ids) const {
  std::vector<std::tuple<int32_t, Properties>> group;
  for (const int32_t id : ids) {
    if (Has(id)) group.emplace_back(id, PropertiesOf(id));
  }
  return group;
}

Glib::VariantContainerBase TrayMenu::Layout(int32_t id, bool with_children) const {
  std::vector<Glib::VariantBase> children;
  for (int32_t child = 1; id == 0 && with_children && Has(child); ++child)
    children.push_back(Arguments(child, PropertiesOf(child), std::vector<Glib::VariantBase>()));
  return Arguments(id, PropertiesOf(id), children);
}

// False if there is no such item.
bool TrayMenu::OnEvent(const Glib::VariantContainerBase& event) {
  const auto id = Argument<int32_t>(event);
  if (!Has(id)) return false;
  if (id == 0 || Argument<Glib::ustring>(event, 1) != "clicked") return true;
  // A copy, since the action may renew the menu.
  if (const auto action = items_[static_cast<size_t>(id - 1)].action) action();
  return true;
}

}  // namespace panelguard::applet
