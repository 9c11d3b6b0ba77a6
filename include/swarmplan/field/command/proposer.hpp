#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/command/prospects.hpp"
#include "swarmplan/field/replan_survey.hpp"

namespace swarmplan::detail {

/// Replans a survey under way, and changes no more missions than it must.
class Proposer {
 public:
  Proposer(const LiveSurvey& live, double now_s, double begins_s)
      : live_(&live),
        begins_s_(begins_s),
        prospects_(live, now_s, begins_s),
        missed_(prospects_.missed()) {}

  [[nodiscard]] field::Proposal run() const {
    const double swath_m = live_->survey.swath_m;
    std::vector<bool> kept(live_->drones.size());
    bool work_for_all =
        live_->events.sighting || total_length_m(missed_) > live_->beyond_help_m + 2 * swath_m;
    for (std::size_t drone = 0; drone < kept.size(); ++drone) {
      kept[drone] = standing(drone) == Standing::bound || holds(drone);
      const bool drops_out = standing(drone) == Standing::absent || live_->drones[drone].recalled;
      work_for_all = work_for_all || (drops_out && !prospects_.drones[drone].complaint.empty());
    }
    if (!work_for_all) {
      field::SurveyPlan plan = replan(kept);
      if (left_m(plan) < left_m(live_->plan) + swath_m / 2) {
        return proposal(std::move(plan), kept);
      }
    }
    for (std::size_t drone = 0; drone < kept.size(); ++drone) {
      kept[drone] = standing(drone) == Standing::bound || (holds(drone) && is_spent(drone));
    }
    field::SurveyPlan plan = replan(kept);
    for (std::size_t drone = 0; drone < kept.size(); ++drone) {
      if (!kept[drone] && holds(drone) && is_unchanged(drone, plan)) {
        kept[drone] = true;
        std::erase_if(plan.flights,
                      [&](const field::Flight& flight) { return flight.drone == drone; });
      }
    }
    return proposal(std::move(plan), kept);
  }

  /// As if no drone flew any further.
  [[nodiscard]] field::SurveyPlan record() const {
    Start start = bare_start();
    for (std::size_t drone = 0; drone < start.drones.size(); ++drone) {
      start.drones[drone].charge = live_->drones[drone].charge;
      start.drones[drone].intended = prospects_.intended(drone);
    }

    field::SurveyPlan plan = replan_from(std::move(start), {.iterations = 0}, false);
    plan.warnings.clear();
    if (plan.outlook) {
      plan.outlook->soonest = live_->soonest;
    }
    return plan;
  }

 private:
  using Standing = Prospects::Standing;

  /// A change of mission in the air costs a stop, and a wait for the others' uploads.
  static constexpr double usual_change_s = 15;
  static constexpr double slow_change_s = 30;

  [[nodiscard]] Standing standing(std::size_t drone) const {
    return prospects_.drones[drone].standing;
  }

  [[nodiscard]] bool holds(std::size_t drone) const {
    return standing(drone) == Standing::free && prospects_.drones[drone].complaint.empty() &&
           live_->drones[drone].has_work();
  }

  /// Whether it has so little battery beyond its way home that a change could take its reserve.
  [[nodiscard]] bool is_spent(std::size_t drone) const {
    const Prospects::Prospect& prospect = prospects_.drones[drone];
    return live_->drones[drone].airborne() &&
           prospect.performance.usable_s(prospect.battery) <
               prospects_.home_s(drone, prospect.at) + slow_change_s;
  }

  [[nodiscard]] double left_m(const field::SurveyPlan& plan) const {
    return total_length_m(lanes_in(live_->frame(), plan.open_lanes));
  }

  [[nodiscard]] Start bare_start() const {
    Start start{
        .survey = live_->survey,
        .drones = std::vector(live_->drones.size(), DroneAtStart{.status = DroneStatus::out}),
        .under_way = true,
        .seen = live_->tracks.all(),
        .open_lanes = live_->plan.open_lanes,
        .last_lane_id = live_->last_lane_id,
        .new_zones = live_->events.zone,
        .coverage_planned = live_->coverage_planned};
    for (const Lane& lane : missed_) {
      start.open_lanes.push_back(on_globe(live_->frame(), lane));
    }
    return start;
  }

  [[nodiscard]] DroneAtStart free_drone(std::size_t index) const {
    const LiveDrone& drone = live_->drones[index];
    const Prospects::Prospect& prospect = prospects_.drones[index];
    const DroneStatus flying = drone.recalled ? DroneStatus::returning : DroneStatus::flying;
    // One whose mission holds may yet keep it, so it pays nothing here.
    const double change =
        drone.airborne() && !holds(index) ? usual_change_s / prospect.performance.flight_time_s : 0;
    return {.status = drone.airborne() ? flying : DroneStatus::ready,
            .charge = {std::max(0.0, prospect.battery - drone.drain.jitter() - change),
                       drone.drain.cautious(), drone.charge.swaps},
            .position = live_->frame().to_lat_lon(ground_under(prospect.at)),
            .height_m = prospect.at.z() - drone.datum_m,
            .intended = prospects_.intended(index),
            .datum_m = drone.datum_m};
  }

  [[nodiscard]] field::SurveyPlan replan(const std::vector<bool>& kept) const {
    Start start = bare_start();
    const field::LocalFrame frame(middle_of(start.survey.areas));  // A sighting may have moved it.
    const auto moved = [&](const Vec3& point) {
      return at_height(frame.to_metres(live_->frame().to_lat_lon(ground_under(point))), point.z());
    };
    // A new battery has no lanes yet, and is in no hurry.
    start.hurried = !live_->events.battery;
    start.traffic.resize(kept.size());
    for (std::size_t drone = 0; drone < kept.size(); ++drone) {
      const Prospects::Prospect& prospect = prospects_.drones[drone];
      const auto expect = [&](const FlightLine& line) {
        live_->tracks.add_to(start.seen, sight_of(start.survey, drone), line);
      };
      if (standing(drone) != Standing::absent) {
        expect(prospect.passed);
      }
      if (standing(drone) == Standing::free && !kept[drone]) {
        start.drones[drone] = free_drone(drone);
        continue;
      }
      for (const Motion& motion : prospect.way) {
        start.traffic[drone].push_back(
            {moved(motion.from), moved(motion.to), motion.from_s, motion.to_s});
      }
      if (kept[drone]) {
        expect(prospect.course ? prospect.course->rest() : FlightLine{});
        for (const Course& course : live_->drones[drone].upcoming) {
          expect(course.line());
        }
      }
    }
    return replan_from(std::move(start), search_options(), live_->soonest);
  }

  [[nodiscard]] SearchOptions search_options() const {
    constexpr std::uint64_t usual_iterations = 3000;
    SearchOptions options = live_->options.search;
    options.objective = live_->soonest ? Objective::soonest : options.objective;
    if (!options.time_limit_s && !options.iterations) {
      options.iterations = usual_iterations;
    }
    return options;
  }

  /// Whether the plan gives a drone the lanes that it has, and its own mission keeps clear of the
  /// new ones.
  [[nodiscard]] bool is_unchanged(std::size_t drone, const field::SurveyPlan& plan) const {
    constexpr double slip_s = field::Separation::slip_s - 5;
    constexpr double same_m = 3;
    const auto same = [&](const field::Lane& one, const field::Lane& other) {
      return field::distance_m(one.from, other.from) < same_m &&
             field::distance_m(one.to, other.to) < same_m;
    };
    std::vector<std::vector<field::Lane>> sorties;
    for (const field::Flight& flight : plan.flights) {
      if (flight.drone == drone) {
        sorties.push_back(flight.lanes);
      } else if (flight.airborne) {
        const FlightLine line = line_of(live_->frame(), plan.survey, flight);
        const FlightTimes times =
            time_flight(prospects_.drones[flight.drone].performance, line, false);
        if (first_conflict_s(prospects_.drones[drone].way, trajectory_of(line, times, false, 0),
                             slip_s)) {
          return false;
        }
      }
    }
    return std::ranges::equal(
        sorties, prospects_.intended(drone),
        [&](const auto& one, const auto& other) { return std::ranges::equal(one, other, same); });
  }

  [[nodiscard]] field::Proposal proposal(field::SurveyPlan plan,
                                         const std::vector<bool>& kept) const {
    field::Proposal result{.begins_s = begins_s_, .revision = live_->revision};
    for (std::size_t drone = 0; drone < kept.size(); ++drone) {
      if (!kept[drone] && (live_->drones[drone].has_work() ||
                           std::ranges::count(plan.flights, drone, &field::Flight::drone) > 0)) {
        result.changed.push_back(drone);
      }
    }
    result.plan = std::move(plan);
    return result;
  }

  const LiveSurvey* live_;
  double begins_s_;
  Prospects prospects_;
  Lanes missed_;
};

}  // namespace swarmplan::detail
