#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "swarmplan/field/shares/share_out.hpp"
#include "swarmplan/field/site/hidden_ground.hpp"

#include "swarmplan/field/timetable/timetable.hpp"
#include "swarmplan/field/verdict/advice.hpp"
#include "swarmplan/field/verdict/from_the_spot.hpp"
#include "swarmplan/field/verdict/plan_id.hpp"
#include "swarmplan/field/verdict/terrain_advice.hpp"
#include "swarmplan/field/verify.hpp"

namespace swarmplan::detail {

inline field::Flight on_globe(const Site& site, const TimedFlight& timed, std::size_t sortie) {
  const Share& share = timed.share;
  const SiteDrone& drone = site.drones[share.drone];
  field::Flight flight{.drone = share.drone,
                       .sortie = sortie,
                       .altitude_m = drone.altitude_m,
                       .begins_s = timed.begins_s,
                       .airborne = share.airborne,
                       .stranded = !timed.predicament.empty(),
                       .swaps_battery = share.swaps_battery};
  for (const FlightPoint& point : timed.line) {
    flight.waypoints.push_back({.position = site.frame().to_lat_lon(ground_under(point.at)),
                                .searching = point.searching,
                                .hold_s = point.hold_s,
                                .rise_m = point.at.z() - datum_m(site, share) - drone.altitude_m});
  }
  for (std::size_t lane = 0; lane < share.lanes.size(); ++lane) {
    flight.lanes.push_back(on_globe(site.frame(), share.lanes[lane], timed.lanes_along_m[lane]));
  }
  if (site.hills() != nullptr) {
    flight.spot_rise_m = drone.performance.spot_m - datum_m(site, share);
    flight.return_height_m = std::ceil(return_height_m(site.hills()->relief, timed.line) -
                                       datum_m(site, share) + drone.sight.step_m);
    flight.out_of_sight = times_out_of_sight(site.hills()->relief.filled, timed.line, timed.times);
  }
  record_times(flight, timed.times, drone.performance, share.battery);
  return flight;
}

/// By drone, then by sortie.
inline std::vector<field::Flight> flights_on_globe(const Timetable& timetable) {
  std::vector<field::Flight> flights;
  for (std::size_t drone = 0; drone < timetable.site->drones.size(); ++drone) {
    std::size_t sortie = 0;
    for (const TimedFlight& flight : timetable.flights) {
      if (flight.share.drone == drone) {
        flights.push_back(on_globe(*timetable.site, flight, sortie++));
      }
    }
  }
  return flights;
}

/// From the plan's waypoints: by exact geometry and, over terrain, by their real heights.
inline void measure_coverage(field::SurveyPlan& plan, const Site& site) {
  const Ground& ground = *site.ground;
  const GroundSeen seen = with_flights(site.start.seen, plan, site.frame());
  Shape unseen = ground.target - seen.shape(ground.projection);
  if (site.hills() != nullptr) {
    unseen = unseen | hidden_from(site, seen);
  }
  plan.area_m2 = ground.target.area();
  plan.coverage = plan.area_m2 > 0 ? std::clamp(1 - unseen.area() / plan.area_m2, 0.0, 1.0) : 0;
  plan.unreachable_m2 = (unseen - site.visible).area();
  std::vector<Shape> patches = unseen.parts();
  // Rounding leaves hairlines between lanes, which would only clutter a map.
  const double swath_m = site.swaths_m().front();
  std::erase_if(patches, [&](const Shape& patch) { return patch.offset(-swath_m / 500).empty(); });
  plan.unseen = ground.projection.polygons_of(unseen.union_of(patches).simplified(swath_m / 200));
}

/// A plan that the stages made and the verifier rejects: a fault of ours.
class RejectedPlan : public std::logic_error {
 public:
  explicit RejectedPlan(const field::SurveyPlan& plan, const field::Fault& fault)
      : std::logic_error("the plan failed its last check: " + fault.message),
        drone(plan.flights[fault.flight].drone),
        other_drone(plan.flights[fault.other_flight.value_or(fault.flight)].drone) {}

  std::size_t drone;
  std::size_t other_drone;
};

/// The last stage: the plan on the globe, measured and verified.
inline field::SurveyPlan give_verdict(const Timetable& timetable) {
  const Site& site = *timetable.site;
  field::SurveyPlan plan{.survey = site.survey(),
                         .flights = flights_on_globe(timetable),
                         .flown = site.start.seen.tracks,
                         .flown_swaths_m = site.start.seen.swaths_m,
                         .flown_heights = site.start.seen.heights};
  for (std::size_t drone = 0; drone < site.drones.size(); ++drone) {
    plan.charges.push_back(site.start.drones[drone].charge);
    for (const TimedFlight& flight : timetable.flights) {
      if (flight.share.drone == drone && !flight.predicament.empty()) {
        plan.warnings.push_back(
            fmt::format("'{}' is STRANDED: {}", site.name_of(drone), flight.predicament));
      }
    }
  }
  plan.warnings.insert(plan.warnings.end(), timetable.warnings.begin(), timetable.warnings.end());
  const Lanes left = join_lanes(timetable.left);
  for (const Lane& lane : left) {
    plan.open_lanes.push_back(on_globe(site.frame(), lane));
    plan.lanes_left.push_back({plan.open_lanes.back().from, plan.open_lanes.back().to});
  }
  plan.id = id_of(plan);
  for (const field::Fault& fault : field::verify(plan)) {
    if (!is_declared(plan, fault)) {
      throw RejectedPlan(plan, fault);
    }
  }
  measure_coverage(plan, site);
  if (!left.empty()) {
    advise_on_lanes_left(plan, site, cut_lanes(left, piece_length_m(site, total_length_m(left))));
  }
  advise_on_idle_drones(plan, site, !left.empty());
  advise_on_airspace(plan, site);
  advise_on_holes(plan, *site.ground);
  advise_on_reserves(plan);
  if (site.hills() != nullptr) {
    advise_on_terrain(plan, site);
  }
  return plan;
}

}  // namespace swarmplan::detail
