#pragma once

#include "swarmplan/link/console/console.hpp"
#include "swarmplan/link/operation.hpp"

namespace swarmplan::link {

struct Operation::Parts {
  Parts(const field::SurveyPlan& plan, const std::vector<Connection>& connections,
        const OperationOptions& options)
      : dispatcher(plan, connections, options), console(plan, dispatcher) {}

  detail::Dispatcher dispatcher;
  detail::Console console;
  detail::Newsreader newsreader;
};

SWARMPLAN_INLINE Operation::Operation(const field::SurveyPlan& plan,
                                      const std::vector<Connection>& connections,
                                      const OperationOptions& options)
    : parts_(std::make_unique<Parts>(plan, connections, options)) {}

SWARMPLAN_INLINE Operation::~Operation() = default;

SWARMPLAN_INLINE void Operation::step(double seconds) {
  detail::require_non_negative("seconds", seconds);
  parts_->dispatcher.step(seconds);
}

SWARMPLAN_INLINE Response Operation::serve(const Request& request, int port) {
  return parts_->console.serve(request, port);
}

SWARMPLAN_INLINE const field::SurveyCommander& Operation::commander() const {
  return parts_->dispatcher.commander();
}

SWARMPLAN_INLINE const field::Situation& Operation::situation() const {
  return parts_->dispatcher.situation;
}

SWARMPLAN_INLINE bool Operation::changes_missions() const {
  const detail::Dispatcher& dispatcher = parts_->dispatcher;
  for (std::size_t drone = 0; drone < dispatcher.situation.drones.size(); ++drone) {
    const bool lost =
        dispatcher.situation.drones[drone].status == field::AircraftSituation::Status::lost;
    if (!lost &&
        (dispatcher.order_in_the_air(drone) != nullptr || dispatcher.journal.aboard(drone).held)) {
      return true;
    }
  }
  return false;
}

SWARMPLAN_INLINE std::vector<std::string> Operation::take_news() {
  return parts_->newsreader.read(parts_->dispatcher);
}

}  // namespace swarmplan::link
