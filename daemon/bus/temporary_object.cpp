#include "daemon/bus/temporary_object.h"

#include <fmt/core.h>

namespace panelguard {
namespace {

using RequestFields = std::map<std::string, sdbus::Variant>;

template <typename Value>
std::optional<Value> TakeField(RequestFields& fields, const char* key, const char* type) {
  const auto node = fields.extract(key);
  if (!node) return std::nullopt;
  if (!node.mapped().template containsValueOfType<Value>())
    throw InputError(fmt::format("'{}' must be of type {}", key, type));
  return node.mapped().template get<Value>();
}

std::pair<TemporaryRequest, Millis> ReadTemporaryRequest(RequestFields fields) {
  const TemporaryRequest request{TakeField<double>(fields, "percent", "d"),
                                 TakeField<double>(fields, "at_most_percent", "d"),
                                 TakeField<bool>(fields, "off", "b").value_or(false),
                                 TakeField<uint32_t>(fields, "trial_level", "u")};
  const Millis fade(TakeField<uint32_t>(fields, "fade_ms", "u").value_or(0));
  if (!fields.empty()) {
    throw InputError(fmt::format(
        "unknown key '{}'; the keys are percent, at_most_percent, off, trial_level and fade_ms",
        fields.begin()->first.substr(0, 64)));
  }
  if (request.trial_level && request.off) throw InputError("'trial_level' cannot go with 'off'");
  return {request, fade};
}

// A trial can go under the floor, which takes an administrator. Its later steps do not ask again,
// since a prompt might then be on a black screen.
Action ActionFor(const TemporaryRequest& request, bool trying_already) {
  if (request.trial_level && !trying_already) return kSetLimits;
  return request.off ? kSetPower : kSetBrightness;
}

}  // namespace

TemporaryObject::TemporaryObject(sdbus::IConnection& connection, const sdbus::ObjectPath& path,
                                 Authority& authority, Panel& panel)
    : AdaptorInterfaces(connection, path), authority_(authority), panel_(panel) {
  registerAdaptor();
}

TemporaryObject::~TemporaryObject() {
  for (const auto& held : tickets_) {
    if (const auto ticket = held.lock()) ticket->withdrawn = true;
  }
  Guarded([this] {
    for (const std::string& caller : panel_.TemporaryCallers()) panel_.ReleaseTemporary(caller);
  });
  unregisterAdaptor();
}

void TemporaryObject::Request(sdbus::Result<>&& result, RequestFields fields) {
  std::pair<TemporaryRequest, Millis> wanted;
  try {
    wanted = ReadTemporaryRequest(std::move(fields));
  } catch (const std::exception&) {
    return result.returnError(CurrentError());
  }
  const auto ticket = std::make_shared<Ticket>(Ticket{bus::Caller(getObject())});
  std::erase_if(tickets_, [](const auto& held) { return held.expired(); });
  tickets_.push_back(ticket);
  ServeIfAllowed(authority_, getObject(),
                 ActionFor(wanted.first, panel_.IsTryingALevel(ticket->caller)), std::move(result),
                 [this, ticket, wanted](const Reply<>& reply) {
                   if (ticket->withdrawn) return reply->returnResults();
                   panel_.RequestTemporary(ticket->caller, wanted.first, wanted.second);
                   ReplyWhenDone(reply);
                 });
}

void TemporaryObject::Release(sdbus::Result<>&& result) {
  const auto reply = std::make_shared<sdbus::Result<>>(std::move(result));
  try {
    End(bus::Caller(getObject()));
    ReplyWhenDone(reply);
  } catch (const std::exception&) {
    reply->returnError(CurrentError());
  }
}

void TemporaryObject::End(const std::string& caller) {
  for (const auto& held : tickets_) {
    const auto ticket = held.lock();
    if (ticket && ticket->caller == caller) ticket->withdrawn = true;
  }
  panel_.ReleaseTemporary(caller);
}

void TemporaryObject::ReplyWhenDone(const Reply<>& reply) {
  waiting_.Add(reply);
  waiting_.AnswerIfDone(panel_.state());
}

void TemporaryObject::OnChanged(const std::vector<TemporaryEnd>& ends) {
  for (const auto& [cause, percent] : ends)
    emitOverruled(kTemporaryEndNames[static_cast<int>(cause)], percent);
  waiting_.AnswerIfDone(panel_.state());
}

}  // namespace panelguard
