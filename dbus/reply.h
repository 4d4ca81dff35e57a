#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "dbus/authority.h"
#include "lib/base/error.h"
#include "lib/base/text.h"
#include "lib/light/light.h"
#include "system/loop/event_loop.h"

namespace panelguard {

// The D-Bus error for the exception being handled. Any other kind would wreck the connection on
// its way through sd-bus.
inline sdbus::Error CurrentError() {
  const auto named = [](const char* name, const std::exception& error) {
    return bus::StandardError(name, CleanText(error.what()));
  };
  try {
    throw;
  } catch (const sdbus::Error& error) {
    return error;
  } catch (const InputError& error) {
    return named("InvalidArgs", error);
  } catch (const UnsupportedError& error) {
    return named("NotSupported", error);
  } catch (const TooManyError& error) {
    return named("LimitsExceeded", error);
  } catch (const IoError& error) {
    return named("IOError", error);
  } catch (const std::exception& error) {
    return named("Failed", error);
  }
}

template <typename... Values>
using Reply = std::shared_ptr<sdbus::Result<Values...>>;

// Replies that wait for the hardware or the disk. The wait can outlast the connection, which a
// reply must not.
class ReplyQueue {
 public:
  ~ReplyQueue() {
    Send(*replies_, bus::StandardError("UnknownObject", "it went while the request waited"));
  }

  void Add(const Reply<>& reply) { replies_->push_back(reply); }

  bool empty() const { return replies_->empty(); }

  // An ordinary reply, or an IOError if there is a problem.
  void AnswerAll(const std::string& problem = "") {
    Send(std::exchange(*replies_, {}), ErrorFor(problem));
  }

  void AnswerIfDone(const LightState& light) {
    if (!light.busy || !light.fault.empty()) AnswerAll(light.fault);
  }

  using Answer = std::function<void(const std::string& problem)>;

  // Calls `start` with what answers this one reply, which must come from a later event. If `start`
  // throws, the reply stays the caller's.
  void AddUntil(const Reply<>& reply, const std::function<void(const Answer&)>& start) {
    start([replies = std::weak_ptr(replies_),
           held = std::weak_ptr(reply)](const std::string& problem) {
      const auto all = replies.lock();
      const Reply<> waiting = held.lock();
      if (all && std::erase(*all, waiting) > 0) Send({waiting}, ErrorFor(problem));
    });
    Add(reply);
  }

 private:
  using Replies = std::vector<Reply<>>;

  static std::optional<sdbus::Error> ErrorFor(const std::string& problem) {
    if (problem.empty()) return std::nullopt;
    return bus::StandardError("IOError", CleanText(problem));
  }

  static void Send(const Replies& replies, const std::optional<sdbus::Error>& error) {
    for (const Reply<>& reply : replies)
      Guarded([&] { error ? reply->returnError(*error) : reply->returnResults(); });
  }

  std::shared_ptr<Replies> replies_ = std::make_shared<Replies>();
};

// Runs `serve` once the caller of the present method is allowed `action`. A refusal, or anything
// that `serve` throws, becomes the reply.
template <typename... Values>
void ServeIfAllowed(Authority& authority, const sdbus::IObject& object, Action action,
                    sdbus::Result<Values...>&& result, auto serve) {
  const Reply<Values...> reply = std::make_shared<sdbus::Result<Values...>>(std::move(result));
  authority.Check(bus::Caller(object), action, [reply, serve](const sdbus::Error* refusal) {
    Guarded([&] {
      try {
        if (refusal != nullptr) return reply->returnError(*refusal);
        serve(reply);
      } catch (const std::exception&) {
        reply->returnError(CurrentError());
      }
    });
  });
}

}  // namespace panelguard
