#include "lib/database/match.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

namespace panelguard {
namespace {

struct EdidText {
  std::string text;
  ModelName name;
};

bool SameCode(const Entry& entry, const Identity& identity) {
  return entry.fingerprint && identity.edid && entry.fingerprint->vendor == identity.edid->vendor &&
         entry.fingerprint->product == identity.edid->product;
}

// Names the first key that disagrees, or nothing.
std::string DifferentKey(const Fingerprint& wanted, const Edid& edid) {
  const Timing timing = edid.timing.value_or(Timing{});
  const std::tuple<const char*, std::optional<uint32_t>, uint32_t> keys[] = {
      {"width_cm", wanted.width_cm, edid.width_cm},
      {"height_cm", wanted.height_cm, edid.height_cm},
      {"width_px", wanted.width_px, timing.width_px},
      {"height_px", wanted.height_px, timing.height_px},
      {"pixel_clock_khz", wanted.pixel_clock_khz, timing.pixel_clock_khz}};
  for (const auto& [name, expected, seen] : keys) {
    if (expected && *expected != seen)
      return fmt::format("{} is {}, not {}", name, seen, *expected);
  }
  return "";
}

// Makers reuse product codes, so a text that names another model overrules the code.
std::string OtherModel(const Entry& entry, const std::vector<EdidText>& texts) {
  if (entry.name.empty()) return "";
  std::string objection;
  for (const auto& [text, name] : texts) {
    if (!name.IsPartNumber()) continue;
    if (name.Abbreviates(entry.name) || entry.name.Covers(name)) return "";
    objection = fmt::format("the EDID names another model, '{}'", text);
  }
  return objection;
}

// Empty if the entry has nothing in common with the panel.
std::optional<Match> Compare(const EntryPtr& entry, const Identity& identity,
                             const std::vector<EdidText>& texts) {
  if (!entry->compatible.empty() &&
      std::ranges::count(identity.compatible, entry->compatible) > 0) {
    return Match{MatchKind::kExact, entry,
                 fmt::format("the device tree says '{}'", entry->compatible)};
  }
  for (const auto& [text, name] : texts) {
    if (!name.empty() && name == entry->name) {
      return Match{MatchKind::kExact, entry, fmt::format("the EDID names it: '{}'", text)};
    }
  }

  std::string objection;
  const auto& fingerprint = entry->fingerprint;
  if (identity.edid && fingerprint && SameCode(*entry, identity)) {
    const std::string code =
        fmt::format("{} 0x{:04x}", identity.edid->vendor, identity.edid->product);
    objection = OtherModel(*entry, texts);
    if (objection.empty()) objection = DifferentKey(*fingerprint, *identity.edid);
    if (objection.empty()) {
      return Match{MatchKind::kFingerprint, entry,
                   fmt::format("the EDID's code, {}, and every other key agree", code)};
    }
    objection = fmt::format("the code {} agrees, but {}", code, objection);
  }
  for (const auto& [text, name] : texts) {
    if (name.IsRevisionOf(entry->name)) {
      return Match{MatchKind::kFamily, entry,
                   fmt::format("'{}' is another revision of {}", text, entry->model)};
    }
  }
  if (objection.empty()) return std::nullopt;
  return Match{MatchKind::kNone, entry, objection};
}

}  // namespace

const char* ToString(MatchKind kind) {
  constexpr const char* kWords[] = {"none", "family", "fingerprint", "exact", "pinned"};
  return kWords[static_cast<int>(kind)];
}

std::vector<Match> NearEntries(const Database& database, const Identity& identity) {
  std::vector<EdidText> texts;
  if (identity.edid) {
    for (const std::string& text : identity.edid->texts) texts.push_back({text, ModelName(text)});
  }
  std::vector<Match> near;
  for (const EntryPtr& entry : database.entries()) {
    if (auto match = Compare(entry, identity, texts)) near.push_back(std::move(*match));
  }
  return near;
}

Match MatchPanel(const Database& database, const Identity& identity) {
  const auto strength = [&](const Match& match) {
    // Linux lists one model under several codes with different delays, so the panel's own code
    // counts for more than its name under another.
    const Entry& entry = *match.entry;
    const bool same_code = SameCode(entry, identity);
    const bool namesake = entry.origin == Origin::kLinux && !entry.local && !same_code &&
                          std::ranges::count(identity.compatible, entry.compatible) == 0;
    return std::tuple(namesake ? std::min(match.kind, MatchKind::kFingerprint) : match.kind,
                      entry.local, entry.origin == Origin::kDatasheet, same_code);
  };
  const std::vector<Match> near = NearEntries(database, identity);
  if (near.empty()) {
    const bool described = identity.edid || !identity.compatible.empty();
    return {.reason = described ? "it is not in the database" : "it has no usable EDID"};
  }

  const Match& best = *std::ranges::max_element(near, {}, [&](const Match& match) {
    return std::pair(strength(match), match.entry->Precedence());
  });
  if (best.kind == MatchKind::kNone) {
    return {.reason = fmt::format("it is not {}: {}", best.entry->Title(), best.reason)};
  }
  // A wrong match is worse than none.
  for (const Match& other : near) {
    if (best.kind == MatchKind::kFingerprint && &other != &best &&
        strength(other) == strength(best)) {
      return {.reason = fmt::format("it could be {} or {}; name the model in the config",
                                    best.entry->Title(), other.entry->Title())};
    }
  }
  return best;
}

std::string ModelOf(const Match& match, const Identity& identity) {
  const Entry* entry = match.applied();
  if (entry != nullptr && !entry->model.empty()) return entry->model;
  return identity.edid ? ModelText(*identity.edid) : "";
}

}  // namespace panelguard
