#pragma once

#include <functional>
#include <memory>
#include <set>

#include "dbus/authority.h"
#include "lib/base/error.h"
#include "lib/base/text.h"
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
  } catch (const IoError& error) {
    return named("IOError", error);
  } catch (const std::exception& error) {
    return named("Failed", error);
  }
}

template <typename... Values>
using Reply = std::shared_ptr<sdbus::Result<Values...>>;

// Replies that wait for the disk. The wait can outlast the connection, which a reply must not.
class PendingReplies {
 public:
  ~PendingReplies() {
    for (const Reply<>& reply : *replies_) {
      Guarded([&] {
        reply->returnError(bus::StandardError("UnknownObject", "it went while the request waited"));
      });
    }
  }

  using Answer = std::function<void(const std::string& problem)>;

  // Calls `start` with what sends the reply: an ordinary one, or an IOError if given a problem.
  // The answer must come from a later event. If `start` throws, the reply stays the caller's.
  void Hold(const Reply<>& reply, const std::function<void(const Answer&)>& start) {
    start([replies = std::weak_ptr(replies_),
           held = std::weak_ptr(reply)](const std::string& problem) {
      const auto all = replies.lock();
      const Reply<> waiting = held.lock();
      if (!all || all->erase(waiting) == 0) return;
      Guarded([&] {
        problem.empty() ? waiting->returnResults()
                        : waiting->returnError(bus::StandardError("IOError", CleanText(problem)));
      });
    });
    replies_->insert(reply);
  }

 private:
  std::shared_ptr<std::set<Reply<>>> replies_ = std::make_shared<std::set<Reply<>>>();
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
