#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lib/light/dimmer.h"
#include "lib/light/level/temporary_request.h"

namespace panelguard {

// What has to be done to give the light back to its owner.
struct Loan {
  std::optional<uint32_t> owner_level;
  bool switched_off = false;

  bool operator==(const Loan&) const = default;
};

// Lends a light to callers for a while, and gives it back as it was. The owner always wins, so the
// owner's requests go through here too.
class Temporary {
 public:
  // Stores a loan where a restarted daemon finds it. Called before the light is touched.
  using Record = std::function<void(const Loan&)>;

  // The first Run() gives back `inherited`, which an earlier daemon recorded. The references must
  // outlive this object.
  Temporary(Light& light, Dimmer& dimmer, const Scale& scale, Loan inherited, Record record);

  // Replaces the caller's request. Throws InputError or UnsupportedError, and then changes nothing.
  void Request(const std::string& caller, const TemporaryRequest& request, Millis fade);
  void Release(const std::string& caller);
  void ReleaseAll();

  // Runs one of the dimmer's requests for the owner. A step starts from the undimmed level.
  uint32_t SetOwnLevel(const std::function<uint32_t(Dimmer&)>& request);
  void SetOwnPower(bool on);

  // Call after the dimmer has run.
  void Run();

  const Loan& loan() const { return loan_; }

  // For the status, unless the light is as the owner set it.
  void AddNote(std::vector<std::string>& notes) const;

  std::vector<Overruling> TakeOverrulings() { return std::exchange(overrulings_, {}); }

 private:
  struct Entry {
    std::string caller;
    TemporaryRequest request;
  };

  void Look();
  void Apply(Millis fade);
  void SwitchOff();
  void Lend(const Loan& loan);
  void Overrule(Overruling::Cause cause, uint32_t level);
  bool WantsOff() const;
  uint32_t Undimmed(uint32_t owner_level) const;
  uint32_t Wanted(uint32_t owner_level) const;

  Light& light_;
  Dimmer& dimmer_;
  const Scale& scale_;
  Record record_;

  std::vector<Entry> entries_;  // The newest last.
  Loan loan_;
  std::optional<uint32_t> applied_level_;
  bool holding_off_ = false;  // Whether we darkened the light, or found it so.
  bool relighting_ = false;
  bool owner_off_;
  std::vector<Overruling> overrulings_;
};

}  // namespace panelguard
