#include "lib/base/toml_table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "lib/base/text.h"

namespace panelguard {

struct TomlTable::Node {
  std::shared_ptr<const toml::table> root;  // Owns `table`.
  const toml::table* table;
};

namespace {

constexpr size_t kMaxTextBytes = 1024;

// The length of the comment or string that starts `text`.
size_t QuotedLength(std::string_view text) {
  if (text[0] == '#') return std::min(text.find('\n'), text.size());
  const std::string triple(3, text[0]);
  const std::string_view quote = text.substr(0, text.starts_with(triple) ? 3 : 1);
  size_t at = quote.size();
  while (at < text.size() && !text.substr(at).starts_with(quote)) {
    if (text[at] == '\n' && quote.size() == 1) return at;
    at += text[at] == '\\' && text[0] == '"' ? 2U : 1U;
  }
  at += quote.size();
  // A multi-line string may end in quotes of its own.
  while (quote.size() == 3 && at < text.size() && text[at] == text[0]) ++at;
  return std::min(at, text.size());
}

// toml++ sets no limit on dotted keys, and a long one overflows the stack.
void CheckNesting(std::string_view text) {
  int brackets = 0;
  int dots = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '#' || c == '"' || c == '\'') at += QuotedLength(text.substr(at)) - 1;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(brackets - 1, 0);
    if (c == '.') ++dots;
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (brackets + dots > kMaxNesting) {
      throw InputError(fmt::format("nested deeper than the limit of {} levels", kMaxNesting),
                       1 + static_cast<uint32_t>(std::ranges::count(text.substr(0, at), '\n')));
    }
  }
}

// toml++ names the character that it stumbled on; this names the usual reason.
std::string Hint(std::string_view text, uint32_t line) {
  for (; line > 1 && !text.empty(); --line)
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  text = text.substr(0, text.find('\n'));
  if (text.find("\u201c") != std::string::npos) return "; use straight quotes";
  const size_t equals = text.find('=');
  if (equals == std::string::npos || text.find('"') != std::string::npos) return "";
  return "; text, and numbers with a unit, go in quotes";
}

}  // namespace

TomlTable TomlTable::Parse(std::string_view bytes) {
  const std::string text = DecodeText(bytes);
  CheckNesting(text);
  try {
    const auto root = std::make_shared<const toml::table>(toml::parse(text));
    return TomlTable(std::make_shared<Node>(Node{root, root.get()}));
  } catch (const toml::parse_error& error) {
    const uint32_t line = error.source().begin.line;
    const std::string cause = CleanText(error.description());
    const bool encoding = cause.find("utf-8") != std::string::npos;
    throw InputError(cause + (encoding ? "; save the file as UTF-8" : Hint(text, line)), line);
  }
}

void TomlTable::AllowOnly(const std::vector<std::string_view>& known) const {
  for (const auto& [key, value] : *node_->table) {
    if (std::ranges::find(known, key.str()) != known.end()) continue;
    std::string hint = Suggest(key.str(), known);
    if (hint.empty()) hint = fmt::format("; the keys here are {}", fmt::join(known, ", "));
    throw InputError(fmt::format("unknown key '{}'{}", CleanText(key.str().substr(0, 64)), hint),
                     key.source().begin.line);
  }
}

void TomlTable::CheckFormat(int64_t newest) const {
  const auto format = Count("format", 1, UINT32_MAX);
  if (format && *format > newest) {
    throw Error("format",
                fmt::format("is {}, and this panelguard reads up to {}", *format, newest));
  }
}

std::vector<std::string> TomlTable::Keys() const {
  std::vector<std::string> keys;
  for (const auto& [key, value] : *node_->table) keys.emplace_back(key.str());
  return keys;
}

bool TomlTable::Has(std::string_view key) const { return node_->table->contains(key); }
bool TomlTable::IsText(std::string_view key) const { return (*node_->table)[key].is_string(); }
bool TomlTable::IsTable(std::string_view key) const { return (*node_->table)[key].is_table(); }

std::optional<std::string> TomlTable::Text(std::string_view key) const {
  if (!Has(key)) return std::nullopt;
  const auto* value = node_->table->get_as<std::string>(key);
  if (value == nullptr) throw Error(key, "must be text in quotes");
  if (value->get().size() > kMaxTextBytes) throw Error(key, "is longer than 1024 bytes");
  const std::string_view text = Trim(value->get());
  if (text.empty()) throw Error(key, "is empty; fill it in or leave it out");
  return CleanText(text);
}

std::optional<bool> TomlTable::Flag(std::string_view key) const {
  if (!Has(key)) return std::nullopt;
  const auto* value = node_->table->get_as<bool>(key);
  if (value == nullptr) throw Error(key, "must be true or false, without quotes");
  return value->get();
}

std::optional<uint32_t> TomlTable::Count(std::string_view key, uint32_t min, uint32_t max) const {
  const auto value = Number(key, key.ends_with("_hz") ? "Hz" : "");
  if (!value) return std::nullopt;
  if (*value < min || *value > max || *value != std::floor(*value)) {
    throw Error(key,
                fmt::format("is {}, and must be a whole number from {} to {}", *value, min, max));
  }
  return static_cast<uint32_t>(*value);
}

std::optional<double> TomlTable::Number(std::string_view key, std::string_view unit) const {
  if (!Has(key)) return std::nullopt;
  std::optional<double> value = (*node_->table)[key].value<double>();
  if (IsText(key)) {
    std::string text = ToUpper(Text(key).value_or(""));
    if (text.ends_with(ToUpper(unit))) text.resize(text.size() - unit.size());
    value = ParseDecimal(Trim(text));
  }
  if (!value || !std::isfinite(*value)) {
    throw Error(key, fmt::format("must be a number{}{}, with a point for any decimals",
                                 unit.empty() ? "" : " in ", unit));
  }
  return value;
}

std::optional<size_t> TomlTable::Choice(std::string_view key,
                                        const std::vector<std::string_view>& words) const {
  const auto text = Text(key);
  if (!text) return std::nullopt;
  for (size_t i = 0; i < words.size(); ++i) {
    if (ToUpper(words[i]) == ToUpper(*text)) return i;
  }
  throw Error(key, fmt::format("is '{}', and must be one of {}{}", *text, fmt::join(words, ", "),
                               Suggest(*text, words)));
}

std::optional<TomlTable> TomlTable::Table(std::string_view key) const {
  if (!Has(key)) return std::nullopt;
  if (!IsTable(key)) throw Error(key, "must be a table");
  return TomlTable(std::make_shared<Node>(Node{node_->root, (*node_->table)[key].as_table()}));
}

std::vector<TomlTable> TomlTable::Tables(std::string_view key) const {
  std::vector<TomlTable> tables;
  if ((*node_->table)[key].is_array_of_tables()) {
    for (const toml::node& element : *(*node_->table)[key].as_array()) {
      tables.push_back(TomlTable(std::make_shared<Node>(Node{node_->root, element.as_table()})));
    }
  } else if (auto table = Table(key)) {
    tables.push_back(*table);
  }
  return tables;
}

InputError TomlTable::Error(std::string_view key, const std::string& cause) const {
  return InputError(fmt::format("'{}' {}", CleanText(key.substr(0, 64)), cause), LineOf(key));
}

uint32_t TomlTable::LineOf(std::string_view key) const {
  const toml::node* value = node_->table->get(key);
  return value != nullptr ? value->source().begin.line : line();
}

uint32_t TomlTable::line() const { return node_->table->source().begin.line; }

}  // namespace panelguard
