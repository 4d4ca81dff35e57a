#pragma once

#include <giomm.h>

#include <functional>
#include <map>
#include <vector>

namespace panelguard::applet {

// A flat menu, as com.canonical.dbusmenu. GNOME's AppIndicator extension shows no icon without one.
class TrayMenu {
 public:
  static constexpr const char* kPath = "/MenuBar";

  // With no label it is a separator, and with no action it is greyed out.
  struct Item {
    Glib::ustring label;
    std::function<void()> action;
  };

  explicit TrayMenu(Glib::RefPtr<Gio::DBus::Connection> session);
  TrayMenu(const TrayMenu&) = delete;
  ~TrayMenu();

  // An item's id is its place, so each call must give the same items, with the same separators.
  void Show(std::vector<Item> items);

 private:
  using Properties = std::map<Glib::ustring, Glib::VariantBase>;
  using Ids = std::vector<int32_t>;

  Glib::VariantContainerBase Answer(const Glib::ustring& method,
                                    const Glib::VariantContainerBase& arguments);
  bool Has(int32_t id) const { return id >= 0 && static_cast<size_t>(id) <= items_.size(); }
  Ids AllIds() const;
  Properties PropertiesOf(int32_t id) const;
  std::vector<std::tuple<int32_t, Properties>> PropertiesOf(const Ids& ids) const;
  Glib::VariantContainerBase Layout(int32_t id, bool with_children) const;
  bool OnEvent(const Glib::VariantContainerBase& event);

  Glib::RefPtr<Gio::DBus::Connection> session_;
  std::vector<Item> items_;  // The root has the id 0, and these count from 1.
  Gio::DBus::InterfaceVTable vtable_;
  guint object_ = 0;
};

}  // namespace panelguard::applet
