#pragma once

#include <fmt/format.h>

#include <memory>

#include "swarmplan/link.hpp"

namespace swarmplan::test {

/// An operation on simulated drones, in a time that passes only when it is told to.
class Rehearsal {
 public:
  static constexpr double step_s = 0.125;

  explicit Rehearsal(field::SurveyPlan given, std::filesystem::path log = {},
                     SearchOptions search = {})
      : plan(std::move(given)),
        log_(std::move(log)),
        search_(std::move(search)),
        fleet_(link::simulated_fleet(plan, [clock = clock_s_] { return *clock; })) {
    restart(0);
  }

  field::SurveyPlan plan;
  std::unique_ptr<link::Operation> operation;

  [[nodiscard]] double now_s() const { return *clock_s_; }
  [[nodiscard]] const field::Situation& situation() const { return operation->situation(); }

  void step() {
    *clock_s_ += step_s;
    operation->step(step_s);
  }

  void fly_for(double seconds) {
    for (const double until_s = now_s() + seconds; now_s() < until_s;) {
      step();
    }
  }

  /// What the drones send meanwhile is lost.
  void restart(double after_s) {
    operation.reset();
    *clock_s_ += after_s;
    fleet_->receive();
    link::OperationOptions options{.launches = true, .accepts = true, .log = log_};
    options.commander.search = search_;
    operation = std::make_unique<link::Operation>(
        plan, std::vector(plan.survey.fleet.size(), link::Connection{fleet_}), options);
  }

  // NOLINTNEXTLINE(readability-make-member-function-const): it changes the operation
  link::Response post(const std::string& path, const std::string& body = "") {
    return operation->serve({"POST", path, body, "localhost:1"}, 1);
  }

 private:
  std::filesystem::path log_;
  SearchOptions search_;
  std::shared_ptr<double> clock_s_ = std::make_shared<double>(0);
  std::shared_ptr<link::Channel> fleet_;
};

inline std::string circle_json(field::LatLon centre, double radius_m) {
  return fmt::format(R"({{"circles":[{{"centre":[{},{}],"radius_m":{}}}]}})", centre.lat,
                     centre.lon, radius_m);
}

}  // namespace swarmplan::test
