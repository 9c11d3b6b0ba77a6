#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/start/start.hpp"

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
        target(area) {
    read_areas(start.survey);
    std::vector<field::LatLon> in_the_air;
    for (const DroneAtStart& drone : start.drones) {
      // One that is far off gets no mission, but a slip of the pen is better put right.
      if (drone.airborne() && (near(drone.position) || near_if_swapped(drone.position))) {
        in_the_air.push_back(drone.position);
      }
    }
    world = world_round(start.survey, in_the_air);
    read_zones(start.survey);
    read_fences(start.survey);
    target = area - zones;
    if (target.area() < least_area_m2 && !start.under_way) {
      refuse("the whole area lies in no-fly zones");
    }
  }

  Projection projection;
  Shape area;
  Shape world;
  Shape zones;
  Shape target;  ///< The area less the zones.
  std::optional<Shape> fence;
  Warnings warnings;

  [[nodiscard]] bool near(field::LatLon position) const {
    return projection.frame.to_metres(position).norm() < limits::survey_radius_m;
  }

  /// Whether a line keeps out of the zones and inside the fence, margins aside.
  [[nodiscard]] bool permits(std::span<const Vec2> points) const {
    const Shape line = area.line(length_m(points) > 0 ? points : points.first(1));
    return !zones.intersects(line) && (!lenient_fence_ || lenient_fence_->covers(line));
  }

  /// Inside the fence and outside the zones, by a margin. Outlines are first simplified by the
  /// tolerance, and the margin widened by as much.
  [[nodiscard]] Shape space_at(double margin_m, double tolerance_m = 0) const {
    const double metres = margin_m + clearance_m + tolerance_m;
    return (fence ? fence->simplified(tolerance_m).offset(-metres) : world) -
           zones.simplified(tolerance_m).offset(metres);
  }

  /// Why no drone may take off or land at a point, if so.
  [[nodiscard]] std::optional<std::string> objection_to_spot(const field::Survey& survey,
                                                             const Vec2& point) const {
    constexpr double edge_m = 0.5;
    for (std::size_t index = 0; index < each_zone_.size(); ++index) {
      if (!each_zone_[index].empty() && each_zone_[index].distance_to(point) < edge_m) {
        return fmt::format("is in {}, or on its edge",
                           label_of("no-fly zone", survey.no_fly[index], index));
      }
    }
    for (std::size_t index = 0; index < each_fence_.size(); ++index) {
      if (each_fence_[index].distance_to(point) > clearance_m / 2) {
        return fmt::format("is outside {}", label_of("fence", survey.fences[index], index));
      }
    }
    return std::nullopt;
  }

 private:
  using Bias = Projection::Bias;

  Shape read(std::string_view kind, const std::vector<field::Region>& regions, std::size_t index,
             Bias bias) {
    const std::string label = label_of(kind, regions[index], index);
    bool repaired = false;
    Shape shape = projection.shape_of(regions[index], bias, repaired);
    // Points on a straight line of the chart enclose a sliver on the globe.
    if (shape.area() < least_area_m2 || (bias == Bias::nearest && shape.offset(-0.05).empty())) {
      refuse("{} encloses no ground: it has too few points, or they are collinear", label);
    }
    if (repaired) {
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
  [[nodiscard]] Shape world_round(const field::Survey& survey,
                                  std::vector<field::LatLon> positions) const {
    for (const field::Aircraft& craft : survey.fleet) {
      positions.push_back(craft.launch);
    }
    std::vector<Shape> contents{area.envelope()};
    for (const field::LatLon position : positions) {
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

  void read_zones(const field::Survey& survey) {
    for (std::size_t index = 0; index < survey.no_fly.size(); ++index) {
      bool any_near = false;
      bool swapped = false;
      for_each_position(survey.no_fly[index], [&](field::LatLon position) {
        any_near = any_near || near(position);
        swapped = swapped || near_if_swapped(position);
      });
      if (swapped && !any_near) {
        refuse("{} is far from the area, but would be near it with latitude and longitude swapped",
               label_of("no-fly zone", survey.no_fly[index], index));
      }
      each_zone_.push_back(read("no-fly zone", survey.no_fly, index, Bias::grow) & world);
    }
    zones = zones.union_of(each_zone_);
    if (zones.empty() && !each_zone_.empty()) {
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

  std::vector<Shape> each_zone_;
  std::vector<Shape> each_fence_;
  std::optional<Shape> lenient_fence_;
};

}  // namespace swarmplan::detail
