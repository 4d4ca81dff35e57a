#include "lib/settings/saved_panels.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "lib/base/error.h"
#include "lib/base/text.h"

namespace panelguard {
namespace {

using nlohmann::json;

// The library would wrap a negative or fractional number round without a word.
uint64_t ReadCount(const json& object, const char* key, uint64_t max) {
  if (!object.contains(key)) return 0;
  const json& value = object.at(key);
  if (!value.is_number_unsigned() || value.get<uint64_t>() > max) {
    throw InputError(fmt::format("damaged: '{}' is not a whole number from 0 to {}", key, max));
  }
  return value.get<uint64_t>();
}

uint32_t ReadSmallCount(const json& object, const char* key, uint32_t max = kHighestLevel) {
  return static_cast<uint32_t>(ReadCount(object, key, max));
}

std::optional<Level> ReadLevel(const json& record, const char* key) {
  if (!record.contains(key)) return std::nullopt;
  const uint32_t out_of = ReadSmallCount(record.at(key), "out_of");
  const uint32_t value = ReadSmallCount(record.at(key), "value", out_of);
  if (out_of == 0 || !record.at(key).contains("value"))
    throw InputError(fmt::format("damaged: '{}' has no level", key));
  return Level{value, out_of};
}

std::optional<double> ReadPercent(const json& record, const char* key) {
  if (!record.contains(key)) return std::nullopt;
  const double percent = record.at(key).get<double>();
  if (percent <= 0 || percent > 100)
    throw InputError(fmt::format("damaged: '{}' is not a percent above 0", key));
  return percent;
}

std::optional<bool> ReadFlag(const json& record, const char* key) {
  return record.contains(key) ? std::optional(record.at(key).get<bool>()) : std::nullopt;
}

std::vector<RawLimit> ReadRawLimits(const json& record) {
  std::vector<RawLimit> limits;
  for (const json& limit : record.value("raw_limits", json::array())) {
    if (const auto level = ReadLevel(limit, "level"))
      limits.push_back(
          {limit.at("key").get<std::string>(), limit.at("light").get<std::string>(), *level});
  }
  return limits;
}

void ReadFields(const json& object, SavedState& record) {
  record.level = ReadLevel(object, "level");
  record.lit_seconds = ReadCount(object, "lit_seconds", UINT32_MAX);
}

void ReadFields(const json& object, SavedLimits& record) {
  record.min = ReadLevel(object, "min");
  record.min_duty_percent = ReadPercent(object, "min_duty_percent");
  record.max = ReadLevel(object, "max");
  record.backlight = object.value("backlight", "");
  record.raw_limits = ReadRawLimits(object);
  record.gate = ReadFlag(object, "gate");
  record.fought = object.value("fought", false);
}

void ReadFields(const json& object, SavedBoot& record) {
  record.level = ReadLevel(object, "level");
  record.restored = object.value("restored", std::vector<std::string>());
  record.switched_off = object.value("switched_off", false);
  record.temporary_off = object.value("lent_off", false);
  record.owner_level = ReadLevel(object, "owner_level");
  record.requested_hz = ReadSmallCount(object, "requested_hz");
  record.configured_hz = ReadSmallCount(object, "configured_hz");
  record.edid_hex = object.value("edid_hex", "");
}

void PutLevel(json& object, const char* key, const std::optional<Level>& level) {
  if (level) object[key] = {{"value", level->value}, {"out_of", level->out_of}};
}

template <typename T>
void PutIfSet(json& object, const char* key, const T& value) {
  if (value != T()) object[key] = value;
}

void WriteFields(json& object, const SavedState& record) {
  PutLevel(object, "level", record.level);
  PutIfSet(object, "lit_seconds", record.lit_seconds);
}

void WriteFields(json& object, const SavedLimits& record) {
  PutLevel(object, "min", record.min);
  if (record.min_duty_percent) object["min_duty_percent"] = *record.min_duty_percent;
  PutLevel(object, "max", record.max);
  PutIfSet(object, "backlight", record.backlight);
  for (const auto& [key, light, level] : record.raw_limits)
    PutLevel(object["raw_limits"].emplace_back(json{{"key", key}, {"light", light}}), "level",
             level);
  if (record.gate) object["gate"] = *record.gate;
  PutIfSet(object, "fought", record.fought);
}

void WriteFields(json& object, const SavedBoot& record) {
  PutLevel(object, "level", record.level);
  PutIfSet(object, "restored", record.restored);
  PutIfSet(object, "switched_off", record.switched_off);
  PutIfSet(object, "lent_off", record.temporary_off);
  PutLevel(object, "owner_level", record.owner_level);
  PutIfSet(object, "requested_hz", record.requested_hz);
  PutIfSet(object, "configured_hz", record.configured_hz);
  PutIfSet(object, "edid_hex", record.edid_hex);
}

}  // namespace

std::string EdidKey(const Edid& edid) {
  return fmt::format("{}-{:04x}-{:08x}", edid.vendor, edid.product, edid.serial);
}

template <typename Record>
SavedPanels<Record> SavedPanels<Record>::Parse(std::string_view bytes) {
  try {
    const json root = json::parse(bytes);
    const uint32_t format = ReadSmallCount(root, "format");
    if (format > kStateFormat) {
      throw InputError(fmt::format("format {} is from a newer panelguard", format));
    }
    if (format == 0 || !root.at("panels").is_array()) throw InputError("damaged: not a state file");
    SavedPanels parsed;
    for (const json& object : root.at("panels")) {
      Record& record = parsed.records_.emplace_back();
      record.key = {object.at("device").get<std::string>(),
                    object.at("connector").get<std::string>(),
                    object.at("edid").get<std::string>()};
      ReadFields(object, record);
    }
    return parsed;
  } catch (const json::exception& error) {
    throw InputError("damaged: " + CleanText(std::string_view(error.what()).substr(0, 200)));
  }
}

template <typename Record>
std::string SavedPanels<Record>::Serialize() const {
  json panels = json::array();
  for (const Record& record : records_) {
    const auto& [device, connector, edid] = record.key;
    WriteFields(
        panels.emplace_back(json{{"device", device}, {"connector", connector}, {"edid", edid}}),
        record);
  }
  const json root = {{"format", kStateFormat}, {"panels", panels}};
  return root.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

// An EDID can be missing for a boot, or arrive late. The place alone then stands for the panel.
template <typename Record>
std::optional<size_t> SavedPanels<Record>::Own(const PanelKey& key) const {
  std::optional<size_t> by_place;
  for (size_t i = 0; i < records_.size(); ++i) {
    const PanelKey& stored = records_[i].key;
    if (stored.connector != key.connector) continue;
    if (stored.device != key.device && !stored.device.empty() && !key.device.empty()) continue;
    if (key.edid.empty() || stored.edid == key.edid) return i;
    if (stored.edid.empty() && !by_place) by_place = i;
  }
  return by_place;
}

template <typename Record>
Record SavedPanels<Record>::Get(const PanelKey& key) const {
  Record record;
  if (const auto own = Own(key)) {
    record = records_[*own];
  } else if (!key.edid.empty()) {
    // A GPU switch moves the same panel to another card.
    const auto moved = std::ranges::find_if(records_, [&](const Record& other) {
      return other.key.edid == key.edid && other.key.device != key.device;
    });
    if (moved != records_.end()) record = *moved;
  }
  record.key = key;
  return record;
}

template <typename Record>
bool SavedPanels<Record>::Put(Record record) {
  if (const auto own = Own(record.key)) {
    const Record& stored = records_[*own];
    if (record.key.edid.empty()) record.key.edid = stored.key.edid;
    if (record.key.device.empty()) record.key.device = stored.key.device;
    if (record == stored) return false;
    records_.erase(records_.begin() + static_cast<ptrdiff_t>(*own));
  }
  records_.insert(records_.begin(), std::move(record));
  // A production line that plugs in panel after panel must not outgrow the file size limit.
  constexpr size_t kMostRecords = 256;
  if (records_.size() > kMostRecords) records_.pop_back();
  return true;
}

template class SavedPanels<SavedState>;
template class SavedPanels<SavedLimits>;
template class SavedPanels<SavedBoot>;

}  // namespace panelguard
