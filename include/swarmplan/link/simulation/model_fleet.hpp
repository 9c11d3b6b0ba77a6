#pragma once

#include <functional>
#include <vector>

#include "swarmplan/field/verify.hpp"
#include "swarmplan/link/simulated_fleet.hpp"
#include "swarmplan/link/simulation/model_autopilot.hpp"

namespace swarmplan::detail {

class ModelFleet final : public link::Channel {
 public:
  ModelFleet(const field::SurveyPlan& plan, std::function<double()> clock_s)
      : clock_s_(std::move(clock_s)), time_s_(clock_s_()) {
    for (std::size_t drone = 0; drone < plan.survey.fleet.size(); ++drone) {
      autopilots_.emplace_back(plan, drone);
    }
  }

  std::string receive() override {
    const double now_s = clock_s_();
    while (time_s_ + ModelAutopilot::tick_s <= now_s) {
      time_s_ += ModelAutopilot::tick_s;
      std::ranges::for_each(autopilots_, &ModelAutopilot::tick);
    }
    std::string bytes;
    for (ModelAutopilot& autopilot : autopilots_) {
      for (const std::string& frame : autopilot.take_frames()) {
        bytes += frame;
      }
    }
    return bytes;
  }

  void send(std::string_view bytes) override {
    for (const Frame& frame : reader_.read(bytes)) {
      for (ModelAutopilot& autopilot : autopilots_) {
        autopilot.hear(frame);
      }
    }
  }

  [[nodiscard]] std::string state() const override { return "simulated"; }

 private:
  std::function<double()> clock_s_;
  double time_s_;
  std::vector<ModelAutopilot> autopilots_;
  FrameReader reader_;
};

}  // namespace swarmplan::detail

namespace swarmplan::link {

SWARMPLAN_INLINE std::shared_ptr<Channel> simulated_fleet(const field::SurveyPlan& plan,
                                                          std::function<double()> clock_s) {
  field::check_survey(plan.survey);
  detail::require_between("the number of simulated drones",
                          static_cast<double>(plan.survey.fleet.size()), 1, 250);
  return std::make_shared<detail::ModelFleet>(plan, std::move(clock_s));
}

}  // namespace swarmplan::link
