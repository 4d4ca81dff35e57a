#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace panelguard {

// What is known of a GPIO line's level. Some output pads read the same whatever they drive, so a
// reading counts only once the pad has been seen to change. Until then, our last write stands.
class Pad {
 public:
  Pad() = default;

  // Goes on from the Memo() of an earlier run.
  explicit Pad(std::string_view memo);

  // Takes a reading, and returns whether the line is on.
  bool See(bool reads_on);

  void Drove(bool on);

  // Another program has written, and a pad that does not read back cannot say what.
  void OnOutsideWrite();

  // Whether the line should be driven to the level that See() gives, to make that true.
  bool unconfirmed() const { return !readable_ && !confirmed_; }

  bool blind() const { return !readable_ && contradicted_; }

  // What a later run must know. Empty if the pad's reading tells as much.
  std::string Memo() const;

 private:
  std::optional<bool> first_reading_;
  std::optional<bool> driven_;
  bool readable_ = false;
  bool contradicted_ = false;
  bool confirmed_ = false;
};

}  // namespace panelguard
