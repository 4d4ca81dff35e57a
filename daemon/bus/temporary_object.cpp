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
                                 TakeField<bool>(fields, "off", "b").value_or(false)};
  const Millis fade(TakeField<uint32_t>(fields, "fade_ms", "u").value_or(0));
  if (!fields.empty()) {
    throw InputError(
        fmt::format("unknown key '{}'; the keys are percent, at_most_percent, off and fade_ms",
                    fields.begin()->first.substr(0, 64)));
  }
  return {request, fade};
}

}  // namespace

TemporaryObject::TemporaryObject(EventLoop& loop, sdbus::IConnection& connection,
                                 const sdbus::ObjectPath& path, Authority& authority, Panel& panel)
    : AdaptorInterfaces(connection, path),
      authority_(authority),
      panel_(panel),
      callers_(loop, connection, [this](const std::string& caller) { End(caller); }) {
  registerAdaptor();
}

TemporaryObject::~TemporaryObject() {
  for (const auto& held : tickets_) {
    if (const auto ticket = held.lock()) ticket->withdrawn = true;
  }
  const auto gone = bus::StandardError("UnknownObject", "the panel has gone");
  AnswerWaiting(&gone);
  Guarded([this] { panel_.GiveBack(&Temporary::ReleaseAll); });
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
  ServeIfAllowed(authority_, getObject(), wanted.first.off ? kSetPower : kSetBrightness,
                 std::move(result), [this, ticket, wanted](const Reply<>& reply) {
                   if (ticket->withdrawn) return reply->returnResults();
                   // First, so that nothing is darkened for a caller whose leaving we would miss.
                   callers_.Add(ticket->caller);
                   panel_.Lend(ticket->caller, wanted.first, wanted.second);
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
  panel_.GiveBack([&](Temporary& temporary) { temporary.Release(caller); });
}

void TemporaryObject::ReplyWhenDone(const Reply<>& reply) {
  waiting_.push_back(reply);
  OnChanged();
}

void TemporaryObject::AnswerWaiting(const sdbus::Error* error) {
  for (const Reply<>& reply : std::exchange(waiting_, {})) {
    Guarded([&] { error != nullptr ? reply->returnError(*error) : reply->returnResults(); });
  }
}

void TemporaryObject::OnChanged() {
  for (const auto& [cause, percent] : panel_.TakeOverrulings()) {
    emitOverruled(kOverrulingNames[static_cast<int>(cause)], percent);
  }
  if (!waiting_.empty() && !panel_.status().fault.empty()) {
    const auto fault = bus::StandardError("IOError", panel_.status().fault);
    AnswerWaiting(&fault);
  } else if (!panel_.state().busy) {
    AnswerWaiting(nullptr);
  }
}

}  // namespace panelguard
