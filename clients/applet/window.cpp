#include "clients/applet/window.h"

#include <gtkmm/cssprovider.h>
#include <gtkmm/shortcutcontroller.h>
#include <gtkmm/stylecontext.h>

namespace panelguard::applet {
namespace {

constexpr const char* kStyle = R"(
  .pass { color: mix(@success_color, currentColor, 0.35); font-weight: bold; }
  .fail { color: @error_color; font-weight: bold; }
  .notice { background: alpha(@warning_color, 0.18); border-radius: 6px; padding: 10px; }
)";

}  // namespace

Window::Window(DaemonClient& client) : client_(client) {
  set_title("Panel Brightness");
  set_icon_name("org.panelguard1.Applet");

  set_resizable(false);

  const auto style = Gtk::CssProvider::create();
  style->load_from_data(kStyle);
  Gtk::StyleContext::add_provider_for_display(get_display(), style,
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);

  const auto shortcuts = Gtk::ShortcutController::create();
  shortcuts->add_shortcut(
      Gtk::Shortcut::create(Gtk::ShortcutTrigger::parse_string("Escape|<Control>w"),
                            Gtk::NamedAction::create("window.close")));
  add_controller(shortcuts);

  for (Gtk::Label* notice : {&no_tray_, &message_}) {
    notice->set_wrap();
    notice->set_max_width_chars(30);
    notice->set_xalign(0);
    notice->add_css_class("notice");
    column_.append(*notice);
  }
  message_.set_selectable();  // It may hold a command, or lines for the config.
  message_.set_focusable(false);
  no_tray_.hide();
  signal_hide().connect([this] { no_tray_.hide(); });
  column_.set_margin(18);
  column_.set_size_request(560, -1);
  set_child(column_);

  client.signal_changed().connect(sigc::mem_fun(*this, &Window::Update));
  Update();
}

void Window::Update() {
  const std::string message = client_.Message();
  message_.set_text(message);
  message_.set_visible(!message.empty());

  std::erase_if(cards_, [&](const auto& card) {
    if (client_.panels().contains(card.first)) return false;
    unset_focus();  // GTK 4.8 would later look for it in the widget that has gone.
    column_.remove(*card.second);
    return true;
  });
  for (const auto& [path, panel] : client_.panels()) {
    PanelCard*& card = cards_[path];
    const bool added = card == nullptr;
    if (added) column_.append(*(card = Gtk::make_managed<PanelCard>(client_, path)));
    card->Show(panel);
    if (added && cards_.size() == 1) card->FocusSlider();
  }
}

}  // namespace panelguard::applet
