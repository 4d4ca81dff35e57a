#include <fmt/format.h>

#include "clients/ctl/local.h"
#include "clients/ctl/output.h"
#include "lib/base/error.h"

namespace panelguard::ctl {
namespace {

Json Fields(const SpecItem& item) {
  Json fields = Json::object();
  for (const auto& [name, value] : item.Numbers()) fields[name] = value;
  if (const auto* text = std::get_if<std::string>(&item.value)) fields["text"] = *text;
  fields["source"] = item.source;
  return fields;
}

std::string ValueText(const SpecItem& item) {
  if (const auto* text = std::get_if<std::string>(&item.value)) return *text;
  std::vector<std::string> parts;
  for (const auto& [name, value] : item.Numbers())
    parts.push_back(fmt::format("{} {}", name, value));
  return fmt::format("{}", fmt::join(parts, ", "));
}

void Print(const Options& options, const Entry& entry, bool with_items) {
  if (options.json) {
    Json spec = {{"model", entry.Title()},
                 {"origin", ToString(entry.origin)},
                 {"source", entry.source},
                 {"file", entry.file}};
    for (const SpecItem& item : entry.items) {
      if (with_items) spec[item.key] = Fields(item);
    }
    PrintJson(spec);
    return;
  }
  fmt::print("{:<14} {}\n", entry.Title(), entry.source.empty() ? entry.file : entry.source);
  if (!with_items) return;
  std::string section;
  for (const SpecItem& item : entry.items) {
    const size_t dot = item.key.rfind('.');
    if (std::exchange(section, item.key.substr(0, dot)) != section) fmt::print("{}\n", section);
    fmt::print("  {:<30} {:<34} [{}]\n", item.key.substr(dot + 1), ValueText(item), item.source);
  }
}

}  // namespace

int Spec(const Options& options, const std::string& model, bool list) {
  const Settings settings = LoadSettings(options);
  if (list) {
    for (const EntryPtr& entry : settings.database.entries()) Print(options, *entry, false);
    return kFine;
  }
  if (!model.empty()) {
    const EntryPtr entry = settings.database.Find(model);
    if (!entry) throw InputError(settings.database.NotFound(model));
    Print(options, *entry, true);
    return kFine;
  }
  int status = kFine;
  for (const PanelFacts& facts : RequireLocalPanels(options, settings.config)) {
    const Match match = MakePlan(facts, settings).match;
    if (match.applied() != nullptr) {
      Print(options, *match.applied(), true);
    } else {
      Complain(fmt::format("{} has no entry: {}", facts.connector.name, match.reason));
      status = kFailed;
    }
  }
  return status;
}

}  // namespace panelguard::ctl
