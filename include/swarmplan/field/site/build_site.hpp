#pragma once

#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include "swarmplan/field/site/site.hpp"
#include "swarmplan/field/site/spots.hpp"
#include "swarmplan/field/site/usable_sight.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Finds each drone its spot, and one in the air its way there.
class FleetPlacer {
 public:
  explicit FleetPlacer(Site& site)
      : site_(&site), ground_(site.ground.get()), free_(site.free.get()) {}

  void run() {
    const Start& start = site_->start;
    site_->drones.clear();
    for (std::size_t drone = 0; drone < start.drones.size(); ++drone) {
      site_->drones.push_back(
          {.role = role_of(drone),
           .performance = performance_of(start.survey, drone, start.drones[drone].charge.drain),
           .altitude_m = start.survey.altitude_of(drone),
           .home = {{site_->frame().to_metres(start.survey.fleet[drone].launch)}}});
      site_->drones.back().sight = usable_sight(*ground_, sight_of(start.survey, drone));
      site_->drones.back().swath_m = site_->drones.back().sight.swath_m;
      add_launch_point(drone);
    }
    for (std::size_t drone = 0; drone < start.drones.size(); ++drone) {
      check_wind(drone);
      if (site_->drones[drone].role != Role::absent) {
        start.drones[drone].airborne() ? find_way_down(drone) : check_launch_point(drone);
      }
    }
    assign_spots();
  }

 private:
  using Role = SiteDrone::Role;

  struct LaunchPoint {
    std::optional<Anchor> anchor;
    std::string objection;  ///< If there is no anchor.
  };

  [[nodiscard]] Role role_of(std::size_t drone) const {
    const DroneStatus status = site_->start.drones[drone].status;
    const Role active = status == DroneStatus::returning ? Role::comes_home : Role::searches;
    return status == DroneStatus::out ? Role::absent : active;
  }

  void warn(std::size_t drone, const std::string& what) {
    site_->warnings.push_back(fmt::format("'{}' {}", site_->name_of(drone), what));
  }

  [[nodiscard]] std::string place_text(const Vec2& point) const {
    const field::LatLon position = site_->frame().to_lat_lon(point);
    return fmt::format("{:.6f},{:.6f}", position.lat, position.lon);
  }

  void add_launch_point(std::size_t drone) {
    const Vec2& point = site_->drones[drone].home.point();
    if (const auto objection = ground_->objection_to_spot(site_->survey(), point)) {
      launch_points_.push_back({std::nullopt, *objection});
    } else {
      const std::optional<Anchor> anchor = free_->anchor_at(point);
      launch_points_.push_back(
          {anchor && keeps_margin_over_hills(anchor->way) ? anchor : std::nullopt,
           fmt::format("is hemmed in: no way out of it keeps the {} m margin",
                       site_->survey().margin_m)});
    }
  }

  void check_wind(std::size_t index) {
    SiteDrone& drone = site_->drones[index];
    if (drone.role == Role::searches && !drone.performance.outflies_wind()) {
      const bool airborne = site_->start.drones[index].airborne();
      drone.role = airborne ? Role::comes_home : Role::absent;
      warn(index, fmt::format("is no faster than the wind of {:.3g} m/s, and {}",
                              drone.performance.wind.speed_mps(),
                              airborne ? "is sent home" : "stays on the ground"));
    }
  }

  void check_launch_point(std::size_t drone) {
    if (const LaunchPoint& launch = launch_points_[drone]; launch.anchor) {
      site_->drones[drone].home = *launch.anchor;
    } else if (site_->start.under_way) {
      site_->drones[drone].role = Role::absent;
      warn(drone, "stays on the ground: its launch point " + launch.objection);
    } else {
      refuse("the launch point of '{}' {}", site_->name_of(drone), launch.objection);
    }
  }

  void find_way_down(std::size_t index) {
    constexpr double least_height_m = 2;  // ArduCopter reads a height of 0 as the present one.
    constexpr double level_within_m = 1;
    const DroneAtStart& state = site_->start.drones[index];
    SiteDrone& drone = site_->drones[index];
    const Vec2 position = site_->frame().to_metres(state.position);
    if (!ground_->near(state.position)) {
      drone.role = Role::absent;
      warn(index, fmt::format("is STRANDED and has no mission: its position is {:.0f} km from the "
                              "area; correct that, or bring it home by hand",
                              position.norm() / 1000));
      return;
    }
    const double under_m =
        site_->hills() != nullptr ? site_->hills()->relief.filled.at(position) : 0;
    drone.under_m = std::isnan(under_m) ? state.datum_m : under_m;
    drone.height_m =
        std::max(least_height_m, state.height_m ? *state.height_m + state.datum_m - drone.under_m
                                                : drone.altitude_m);
    if (std::abs(drone.height_m - drone.altitude_m) < level_within_m) {
      drone.height_m = drone.altitude_m;
    }
    if (!launch_points_[index].anchor && drone.height_m < drone.altitude_m &&
        (position - drone.home.point()).norm() < SiteDrone::over_spot_m) {
      drone.role = Role::comes_home;
      drone.in_the_air = drone.home = {{position}};
      warn(index, "is low over its spot, which " + launch_points_[index].objection +
                      "; landing there is its quickest way out");
      return;
    }
    if (!head_for_a_launch_point(index, position, false) &&
        !head_for_a_launch_point(index, position, true)) {
      land_elsewhere(index, position);
    }
    const Anchor way = drone.in_the_air.value_or(Anchor{{position}});
    if (!state.predicament.empty()) {
      strand(drone, state.predicament);
    } else if (std::isnan(under_m)) {
      strand(drone,
             "it is over ground whose height is unknown; its mission leaves that by the shortest "
             "way, no lower than it is; watch it");
    } else if (ground_->crosses_barred_ground(way.way)) {
      strand(drone,
             "its shortest way out crosses ground that is of unknown height, or too "
             "steep to keep the ceiling; watch it");
    }
    if (const std::array here{position};
        way.way.size() > 1 && !ground_->permits(here) && !ground_->crosses_barred_ground(here)) {
      warn(index,
           fmt::format(
               "is in a no-fly zone or outside the fence; it leaves by the shortest way, {:.0f} m",
               length_m(way.way)));
    }
  }

  /// Its own, or else the nearest of the others in range. A `squeeze` passes between zones, within
  /// the margin.
  bool head_for_a_launch_point(std::size_t index, const Vec2& position, bool squeeze) {
    SiteDrone& drone = site_->drones[index];
    std::vector<std::size_t> owners(launch_points_.size());
    std::iota(owners.begin(), owners.end(), std::size_t{0});
    sort_by(owners, [&](std::size_t owner) {
      const std::optional<Anchor>& anchor = launch_points_[owner].anchor;
      return owner == index || !anchor ? -1 : (anchor->point() - position).norm();
    });
    for (const std::size_t owner : owners) {
      const std::optional<Anchor>& launch = launch_points_[owner].anchor;
      if (!launch) {
        continue;
      }
      if (free_->holds(position) && !squeeze) {
        drone.in_the_air = free_->airspace->connects(position, launch->gate())
                               ? std::optional(Anchor{{position}})
                               : std::nullopt;
      } else {
        drone.in_the_air = free_->way_into(free_->parts_with(std::array{launch->gate()}), position);
      }
      if (!drone.in_the_air || (owner != index && !has_battery_for(index, *launch))) {
        continue;
      }
      drone.home = *launch;
      if (owner != index) {
        warn(index, fmt::format("cannot reach its own launch point, and lands at that of '{}'",
                                site_->name_of(owner)));
        diverted_.push_back(index);
      }
      if (!keeps_margin_once_clear(drone.in_the_air->way)) {
        strand(drone,
               "its only way home passes between zones, within the margin; watch it through");
      }
      return true;
    }
    return false;
  }

  /// Whether it gets there at all, reserve or not.
  [[nodiscard]] bool has_battery_for(std::size_t index, const Anchor& launch) const {
    constexpr double least_left = 0.05;
    const SiteDrone& drone = site_->drones[index];
    Polyline path = drone.in_the_air.value_or(launch).way;
    free_->airspace->route(Vec2(path.back()), launch.gate(), path);
    path.push_back(launch.point());
    FlightLine line{{at_height(path.front(), drone.height_m)}};
    for (const Vec2& point : path) {
      line.push_back({at_height(point, drone.altitude_m)});
    }
    const double hills_s =
        site_->hills() != nullptr ? site_->hills()->rough.extra_s(drone.performance, path) : 0;
    return time_flight(drone.performance, line, false).battery_s + hills_s <
           drone.performance.flight_time_s *
               (site_->start.drones[index].charge.battery - least_left);
  }

  [[nodiscard]] bool keeps_margin_once_clear(const Polyline& way) const {
    return keeps_margin_over_hills(way) &&
           std::none_of(way.begin(), way.end() - 1,
                        [&](const Vec2& point) { return free_->holds(point); });
  }

  [[nodiscard]] bool keeps_margin_over_hills(const Polyline& way) const {
    return site_->hills() == nullptr || way.size() < 2 ||
           !ground_->returns_into_margin(way, site_->survey().margin_m);
  }

  /// As near its launch point as it may go.
  void land_elsewhere(std::size_t index, const Vec2& position) {
    SiteDrone& drone = site_->drones[index];
    const std::optional<Anchor> way = free_->anchor_at(position);
    drone.in_the_air = way.value_or(Anchor{{position}});
    drone.home = {
        {way ? FreeSpace::nearest_in(free_->parts_with(std::array{way->gate()}), drone.home.point())
             : position}};
    diverted_.push_back(index);
    strand(drone,
           "zones cover or cut off every launch point in its range, so its mission lands on "
           "unknown ground, near " +
               place_text(drone.home.point()) +
               "; look before it comes down, or give it a new launch point");
  }

  /// The pilot is told every reason.
  static void strand(SiteDrone& drone, const std::string& why) {
    drone.role = Role::comes_home;
    drone.predicament += (drone.predicament.empty() ? "" : "; and ") + why;
  }

  /// Drones on the ground have first claim to where they stand, and newcomers the last.
  void assign_spots() {
    std::vector<std::size_t> order;
    for (std::size_t drone = 0; drone < site_->drones.size(); ++drone) {
      if (site_->drones[drone].role != Role::absent) {
        order.push_back(drone);
      }
    }
    sort_by(order, [&](std::size_t drone) {
      const bool newcomer =
          site_->start.drones[drone].added || std::ranges::count(diverted_, drone) > 0;
      return std::pair(newcomer, site_->drones[drone].in_the_air.has_value());
    });
    SpotLayout layout(*ground_, *free_, site_->survey());
    std::vector<std::size_t> sharing;
    for (const std::size_t drone : order) {
      if (!layout.claim(site_->drones[drone].home.point())) {
        sharing.push_back(drone);
      }
    }
    for (const std::size_t drone : sharing) {
      move_aside(drone, layout);
    }
    for (const std::size_t drone : order) {
      record_spot(drone);
    }
  }

  void move_aside(std::size_t index, SpotLayout& layout) {
    SiteDrone& drone = site_->drones[index];
    const std::optional<Vec2> spot =
        layout.claim_beside(drone.home.point(), site_->survey().spot_spacing_m);
    if (const std::optional<Anchor> anchor = spot ? free_->anchor_at(*spot) : std::nullopt;
        anchor && keeps_margin_over_hills(anchor->way)) {
      drone.home = *anchor;
      if (site_->start.under_way) {
        warn(index,
             "shares a launch point, and gets a spot of its own at " + place_text(anchor->point()));
      }
    } else if (drone.in_the_air) {
      strand(drone, "there is no room for a spot of its own; land it by hand");
    } else {
      drone.role = Role::absent;
      warn(index,
           "stays on the ground: there is no room at the launch point for a spot of its own");
    }
  }

  void record_spot(std::size_t drone) {
    const Anchor& home = site_->drones[drone].home;
    field::LatLon& launch = site_->start.survey.fleet[drone].launch;
    if (site_->frame().to_metres(launch) != home.point()) {
      launch = site_->frame().to_lat_lon(home.point());
    }
    site_->drones[drone].performance.spot_m = spot_m_of(site_->survey(), drone);
    if (home.way.size() > 1) {
      site_->warnings.push_back(fmt::format(
          "the launch point of '{}' is within the margin of a zone or fence{}; the first and last "
          "{:.0f} m of its flights are too",
          site_->name_of(drone), site_->hills() != nullptr ? ", or near unknown ground" : "",
          length_m(home.way)));
    }
  }

  Site* site_;
  const Ground* ground_;
  const FreeSpace* free_;
  std::vector<LaunchPoint> launch_points_;
  std::vector<std::size_t> diverted_;
};

/// The first stage.
inline SitePointer build_site(Start start) {
  auto ground = std::make_shared<const Ground>(start);
  auto free = std::make_shared<const FreeSpace>(*ground, start.survey);
  if (free->shape.empty() && !start.under_way) {
    refuse(
        "the fences, the zones and a margin of {} m leave no room to fly; is the margin too wide?",
        start.survey.margin_m);
  }
  Site site{std::move(start), std::move(ground), std::move(free)};
  site.warnings = site.start.warnings;
  site.warnings.insert(site.warnings.end(), site.ground->warnings.begin(),
                       site.ground->warnings.end());
  FleetPlacer(site).run();
  Polyline gates;
  for (const std::size_t drone : site.searchers()) {
    gates.push_back(site.drones[drone].home.gate());
  }
  site.reachable = gates.empty() ? site.free->shape : site.free->parts_with(gates);
  site.visible = site.ground->target & site.reachable.widened(site.swaths_m().back() / 2);
  return std::make_shared<const Site>(std::move(site));
}

/// The same site, had the fleet been given those launch points and that spacing.
inline SitePointer with_spots(Site site, const std::vector<field::Aircraft>& fleet,
                              double spacing_m) {
  site.start.survey.fleet = fleet;
  site.start.survey.spot_spacing_m = spacing_m;
  FleetPlacer(site).run();
  return std::make_shared<const Site>(std::move(site));
}

}  // namespace swarmplan::detail
