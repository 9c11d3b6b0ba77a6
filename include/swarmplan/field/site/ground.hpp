#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geometry/neighbourhood.hpp"
#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/start/start.hpp"
#include "swarmplan/field/start/zone_floors.hpp"
#include "swarmplan/field/terrain/hills.hpp"

namespace swarmplan::detail {

/// A survey's regions as shapes in local metres.
class Ground {
 public:
  /// Added to the margin: it absorbs the paths' tolerance and the rounding of stored coordinates.
  static constexpr double clearance_m = 0.05;
  static constexpr double least_area_m2 = 0.01;

  explicit Ground(const Start& start)
      : projection(middle_of(start.survey.areas)),
        area(projection.nothing),
        world(area),
        zones(area),
        target(area),
        unknown(area),
        barred_(area),
        unsafe_(area) {
    read_areas(start.survey);

    for (const DroneAtStart& drone : start.drones) {
      // One that is far off gets no mission, but a slip of the pen is better put right.
      if (drone.airborne() && (near(drone.position) || near_if_swapped(drone.position))) {
        places.push_back(drone.position);
      }
    }
    for (const field::Aircraft& craft : start.survey.fleet) {
      places.push_back(craft.launch);
    }
    world = world_round(start.survey);
    check_neighbourhoods(start);
    check_last_seen(start.survey);
    read_zones(start);
    read_fences(start.survey);
    read_terrain(start.survey);
    target = area - zones;
    if (target.area() < least_area_m2 && !start.under_way) {
      refuse("the whole area lies in no-fly zones: {}", zones_over(start.survey, area));
    }
  }

  Projection projection;
  Shape area;
  Shape world;
  Shape zones;
  Shape target;  ///< The area less the zones.
  std::optional<Shape> fence;
  HillsPointer hills;
  Shape unknown;                      ///< Ground whose height is not known.
  std::vector<field::LatLon> places;  ///< Launch points, and where drones are in the air.
  Warnings warnings;

  [[nodiscard]] bool near(field::LatLon position) const {
    return projection.frame.to_metres(position).norm() < limits::survey_radius_m;
  }

  /// Whether a line keeps out of the zones and inside the fence, margins aside.
  [[nodiscard]] bool permits(std::span<const Vec2> points) const {
    const Shape line = area.line(length_m(points) > 0 ? points : points.first(1));
    return !zones.intersects(line) && !crosses_barred_ground(points) &&
           (!lenient_fence_ || lenient_fence_->covers(line));
  }

  /// Ground of unknown height, or too steep for the ceiling.
  [[nodiscard]] bool crosses_barred_ground(std::span<const Vec2> points) const {
    return barred_.intersects(area.line(length_m(points) > 0 ? points : points.first(1)));
  }

  /// Whether a way comes within the margin after it has been clear of it, as one out from beside a
  /// void may.
  [[nodiscard]] bool returns_into_margin(const Polyline& way, double margin_m) const {
    constexpr double step_m = 1;
    const double metres = margin_m - clearance_m;
    const Shape clear =
        (fence ? *fence - fence->boundary().widened(metres) : world) - zones.widened(metres);
    bool was_clear = false;
    for (int step = 0; step * step_m < length_m(way); ++step) {
      const Shape point = area.point(split_at(way, step * step_m).second.front());
      const bool is_clear = clear.intersects(point);
      if (was_clear && !is_clear) {
        return true;
      }
      was_clear = is_clear;
    }
    return false;
  }

  /// Inside the fence and outside the zones, by a margin. Outlines are first simplified by the
  /// tolerance, and the margin widened by as much. One that is `squeezing` keeps only the margin
  /// from unknown ground.
  [[nodiscard]] Shape space_at(double margin_m, double tolerance_m = 0,
                               bool squeezing = false) const {
    const double metres = margin_m + clearance_m + tolerance_m;
    return (fence ? fence->simplified(tolerance_m).offset(-metres) : world) -
           zones.simplified(tolerance_m).offset(metres) -
           (squeezing ? barred_.offset(metres)
                      : unsafe_.simplified(tolerance_m).offset(tolerance_m));
  }

  /// A filled void has none that a spot could go by.
  [[nodiscard]] bool has_height_at(const Vec2& point) const {
    return !hills || !std::isnan(spot_height_m(hills->relief.known.terrain,
                                               projection.frame.to_lat_lon(point)));
  }

  /// Why no drone may take off or land at a point, if so.
  [[nodiscard]] std::optional<std::string> objection_to_spot(const field::Survey& survey,
                                                             const Vec2& point) const {
    constexpr double edge_m = 0.5;
    for (std::size_t index = 0; index < each_zone_.size(); ++index) {
      if (!each_zone_[index].empty() && each_zone_[index].distance_to(point) < edge_m) {
        return fmt::format("is in {}, or on its edge{}",
                           label_of("no-fly zone", survey.no_fly[index], index),
                           doubt_about(survey, index));
      }
    }
    for (std::size_t index = 0; index < each_fence_.size(); ++index) {
      if (each_fence_[index].distance_to(point) > clearance_m / 2) {
        return fmt::format("is outside {}", label_of("fence", survey.fences[index], index));
      }
    }
    if (!has_height_at(point)) {
      return "is on ground whose height the terrain does not give";
    }
    if (crosses_barred_ground(std::array{point})) {
      return "is beside ground too steep for a ceiling measured straight down";
    }
    return std::nullopt;
  }

 private:
  using Bias = Projection::Bias;

  Shape read(std::string_view kind, const std::vector<field::Region>& regions, std::size_t index,
             Bias bias) {
    const std::string label = label_of(kind, regions[index], index);
    Projection::Repairs repairs;
    Shape shape = projection.shape_of(regions[index], bias, repairs);
    // Points on a straight line of the chart enclose a sliver on the globe.
    if (shape.area() < least_area_m2 || (bias == Bias::nearest && shape.offset(-0.05).empty())) {
      refuse("{} encloses no ground: it has too few points, or they are collinear", label);
    }
    if (repairs.exchanged && shape.intersects(world.empty() ? shape : world)) {
      warnings.push_back(fmt::format(
          "{} has its outer ring and its hole exchanged; the ground between them is taken", label));
    }
    if (repairs.crossed && shape.intersects(world.empty() ? shape : world)) {
      warnings.push_back(
          fmt::format("the outline of {} crosses itself; all that it encloses is taken", label));
    }
    return shape;
  }

  void read_areas(const field::Survey& survey) {
    std::vector<Shape> shapes;
    shapes.reserve(survey.areas.size());
    for (std::size_t index = 0; index < survey.areas.size(); ++index) {
      shapes.push_back(read("area", survey.areas, index, Bias::nearest));
    }
    area = area.union_of(shapes);
    const double across_m = area.envelope().polygons().front().front().front().norm() * 2;
    if (across_m > 2 * limits::survey_radius_m) {
      refuse("the area is {:.0f} km across; the limit is {:.0f} km", across_m / 1000,
             limits::survey_radius_m / 500);
    }
    // A thin area needs a pass along all its length, however little ground it holds.
    double outline_m = 0;
    for (const Segment& edge : area.edges()) {
      outline_m += edge.length();
    }
    const double swath_m = survey.swath_m;
    const double cells = std::max(area.area() / swath_m, outline_m / 2) / swath_m;
    if (cells > limits::swath_cells) {
      refuse("a swath of {} m on {:.1f} ha makes {:.3g} cells of a swath square; the limit is {}",
             swath_m, area.area() / 1e4, cells, limits::swath_cells);
    }
  }

  /// A box with room for any sensible detour. Zones outside it are of no concern.
  [[nodiscard]] Shape world_round(const field::Survey& survey) const {
    std::vector<Shape> contents{area.envelope()};
    for (const field::LatLon position : places) {
      const Vec2 point = projection.frame.to_metres(position);
      if (point.norm() > limits::survey_radius_m) {
        refuse("the position {},{} is {:.0f} km from the area, which lies round {:.5f},{:.5f}{}",
               position.lat, position.lon, point.norm() / 1000, projection.frame.origin().lat,
               projection.frame.origin().lon, swap_hint(position));
      }
      contents.push_back(area.point(point));
    }
    const Shape box = area.union_of(contents).envelope();
    return box.offset(2000 + std::sqrt(box.area()) + 2 * survey.margin_m);
  }

  [[nodiscard]] bool near_if_swapped(field::LatLon position) const {
    return std::abs(position.lon) <= 90 && near({position.lon, position.lat});
  }

  [[nodiscard]] std::string swap_hint(field::LatLon position) const {
    return near_if_swapped(position)
               ? "; latitude and longitude seem to be swapped, here or in the area's file"
               : "";
  }

  /// A file that was cut to a neighbourhood says nothing of what lies beyond.
  void check_neighbourhoods(const Start& start) {
    for (const field::Source& source : start.survey.sources) {
      const field::Circle known = source.neighbourhood.value_or(field::Circle{});
      if (source.far_off == 0 ||
          (projection.frame.to_metres(known.centre).norm() + world.reach_m() <= known.radius_m)) {
        continue;
      }
      const std::string doubt = fmt::format(
          "the zones of {} are known only within {:.0f} km of {:.5f},{:.5f}, and flights may go "
          "further",
          source.file, known.radius_m / 1000, known.centre.lat, known.centre.lon);
      if (!start.under_way) {
        refuse("{}; add that file after the areas and the fleet", doubt);
      }
      warnings.push_back(doubt);
    }
  }

  void check_last_seen(const field::Survey& survey) {
    constexpr double near_m = 2000;
    if (survey.last_seen) {
      const double away_m = area.distance_to(projection.frame.to_metres(*survey.last_seen));
      if (away_m > std::max(near_m, std::sqrt(area.area()))) {
        warnings.push_back(fmt::format(
            "the place last seen is {:.0f} km from the area; is it right?", away_m / 1000));
      }
    }
  }

  static std::string doubt_about(const field::Survey& survey, std::size_t zone) {
    return ZoneFloors(survey).binds_on_a_doubt(survey.no_fly[zone])
               ? fmt::format(
                     " (it begins {:.0f} m above the sea; --launch-elevation may show that flights "
                     "stay below)",
                     survey.no_fly[zone].floor.value_or(field::Floor{}).height_m)
               : "";
  }

  [[nodiscard]] std::string zones_over(const field::Survey& survey, const Shape& ground) const {
    std::string names;
    for (std::size_t index = 0; index < each_zone_.size() && names.size() < 400; ++index) {
      if (each_zone_[index].intersects(ground)) {
        names += (names.empty() ? "" : ", ") + label_of("zone", survey.no_fly[index], index) +
                 doubt_about(survey, index);
      }
    }
    return names;
  }

  /// Zones that are far off, or above the flights, are not even looked at.
  void read_zones(const Start& start) {
    constexpr double nearby_m = 15'000;
    const field::Survey& survey = start.survey;
    const field::Circle round_world{projection.frame.origin(), world.reach_m()};
    const ZoneFloors floors(survey);
    const bool any_nearby = std::ranges::any_of(survey.no_fly, [&](const field::Region& zone) {
      return may_reach(zone, {round_world.centre, round_world.radius_m + nearby_m});
    });
    for (std::size_t index = 0; index < survey.no_fly.size(); ++index) {
      const field::Region& zone = survey.no_fly[index];
      const bool close = may_reach(zone, round_world);
      if (!close && may_reach(mirrored(zone), round_world)) {
        const std::string doubt =
            label_of("no-fly zone", zone, index) +
            " is far from the area, but would be near it with latitude and longitude swapped";
        if (!any_nearby && !start.under_way) {
          refuse("{}", doubt);
        }
        warnings.push_back(doubt);
      }
      each_zone_.push_back(close && floors.binds(zone)
                               ? read("no-fly zone", survey.no_fly, index, Bias::grow) & world
                               : projection.nothing);
      if (floors.binds_on_a_doubt(zone) && each_zone_.back().intersects(area)) {
        warnings.push_back("flights keep out of " + label_of("no-fly zone", zone, index) +
                           doubt_about(survey, index));
      }
    }
    zones = zones.union_of(each_zone_);
    if (!any_nearby && !survey.no_fly.empty()) {
      warnings.emplace_back("none of the no-fly zones is near the area; is it the right file?");
    }
  }

  void read_fences(const field::Survey& survey) {
    for (std::size_t index = 0; index < survey.fences.size(); ++index) {
      each_fence_.push_back(read("fence", survey.fences, index, Bias::shrink));
      fence = fence.value_or(world) & each_fence_.back();
      lenient_fence_ = fence->offset(clearance_m);  // A launch point may be drawn on the fence.
    }
  }

  /// Unknown ground may be a wall, so the clearance is kept from it sideways.
  void read_terrain(const field::Survey& survey) {
    if (!survey.terrain) {
      return;
    }
    hills = std::make_shared<const Hills>(*survey.terrain, survey, projection.frame);
    const double cell_m = survey.terrain->cell_m;
    double ceiling_m = infinity;
    for (std::size_t drone = 0; drone < survey.fleet.size(); ++drone) {
      ceiling_m = std::min(ceiling_m, survey.ceiling_of(drone));
    }
    unknown = hills->relief.unknown_in(world);
    if ((area - unknown).area() < least_area_m2) {
      refuse("the terrain, which lies round {:.4f},{:.4f}, has no heights for the area",
             survey.terrain->centre.lat, survey.terrain->centre.lon);
    }
    const Shape steep = survey.ceiling_straight_down ? hills->relief.too_steep(world, ceiling_m)
                                                     : projection.nothing;
    barred_ = unknown | steep;
    unsafe_ = unknown.simplified(cell_m).offset(hills->relief.clearance_m + cell_m) |
              steep.simplified(cell_m / 2).offset(cell_m / 2);
    if (const double steep_m2 = (steep & area).area(); steep_m2 > 0) {
      warnings.push_back(
          fmt::format("{:.2f} ha are too steep to keep both the clearance and a ceiling measured "
                      "straight down; flights keep out",
                      steep_m2 / 1e4));
    }
  }

  Shape barred_;  ///< Unknown, or too steep for the ceiling.
  Shape unsafe_;  ///< That, with the room that is kept from it.
  std::vector<Shape> each_zone_;
  std::vector<Shape> each_fence_;
  std::optional<Shape> lenient_fence_;
};

}  // namespace swarmplan::detail
