#pragma once

#include <giomm.h>

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace panelguard::applet {

// The properties of a panel, or of the manager. One that is missing reads as zero or empty.
class PanelProperties {
 public:
  using Values = std::map<Glib::ustring, Glib::VariantBase>;

  explicit PanelProperties(Values values = {}) : values_(std::move(values)) {}

  template <typename T>
  T Get(const char* name) const {
    const auto found = values_.find(name);
    if (found == values_.end() || !found->second.is_of_type(Glib::Variant<T>::variant_type()))
      return T();
    return Glib::VariantBase::cast_dynamic<Glib::Variant<T>>(found->second).get();
  }

  std::string Text(const char* name) const { return Get<Glib::ustring>(name).raw(); }
  bool HasBacklight() const { return Get<guint32>("FullBrightness") > 0; }

 private:
  Values values_;
};

struct Finding {
  std::string check;
  std::string result;
  std::string detail;
};

// Follows panelguardd through its public API, across restarts of the daemon and of the bus.
class DaemonClient : public sigc::trackable {
 public:
  DaemonClient();

  // By object path.
  const std::map<std::string, PanelProperties>& panels() const { return panels_; }

  // What stands in the user's way, in plain words. Empty if nothing does.
  std::string Message() const;
  bool running() const { return !owner_.empty(); }
  bool request_failed() const { return !refusal_.empty(); }

  sigc::signal<void()>& signal_changed() { return changed_; }

  // `done` is called whether or not the request succeeded; a refusal shows in Message().
  void SetPercent(const std::string& path, double percent, const sigc::slot<void()>& done);
  void Step(const std::string& path, int32_t steps);
  void SetFloorAndGate(const std::string& path);  // At the present level.
  void RemoveFloor(const std::string& path);
  void SetGate(const std::string& path, bool on, const sigc::slot<void()>& done);
  void Audit(const std::string& path, const sigc::slot<void(const std::vector<Finding>&)>& done);

 private:
  // Gets a null reply, and the reason, if the call failed.
  using OnReply = std::function<void(const Glib::VariantContainerBase&, const Glib::Error& error)>;

  struct Request {
    const char* method;
    const char* subject;  // What it changes, for a message.
    const char* requirement;
  };

  void Connect();
  void OnConnected(const Glib::RefPtr<Gio::AsyncResult>& result);
  void ConnectLater();
  void SetOwner(const std::string& owner);
  void Refresh(const std::function<void()>& done = {});
  void AskWhyNoPanel();
  void Call(const std::string& path, const char* interface, const char* method,
            const Glib::VariantContainerBase& arguments, const OnReply& on_reply);
  void Change(const std::string& path, const Request& request,
              const Glib::VariantContainerBase& arguments, const sigc::slot<void()>& done);

  Glib::RefPtr<Gio::DBus::Connection> connection_;
  guint name_watch_ = 0;
  std::string owner_;
  std::map<std::string, PanelProperties> panels_;
  bool loaded_ = false;
  std::string why_no_panel_;
  std::string refusal_;
  sigc::signal<void()> changed_;
};

}  // namespace panelguard::applet
