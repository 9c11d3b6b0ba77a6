#pragma once

#include <memory>
#include <string>
#include <vector>

#include "swarmplan/field/geometry/airspace.hpp"
#include "swarmplan/field/projection.hpp"
#include "swarmplan/field/start/validate_survey.hpp"
#include "swarmplan/field/survey.hpp"

namespace swarmplan::detail {

/// Where a flight begins or ends, and the way between there and the free space. The two are one
/// point unless the place lies within the margin of a zone or fence.
struct Anchor {
  Vec2 point;
  Vec2 gate;
};

/// A survey in local metres: the ground to see, and the space to fly in.
class Site {
 public:
  /// `visited` are further points that the free space must reach out to.
  explicit Site(const field::Survey& survey, const std::vector<field::LatLon>& visited = {})
      : projection(middle_of(survey.areas)),
        area(projection.nothing),
        target(area),
        zones(area),
        free(area),
        survey_(&survey) {
    read_areas();
    const Shape world = world_round(visited);
    read_zones(world);
    read_fences(world);
    target = area - zones;
    if (target.area() < least_area_m2) {
      refuse("the whole area lies in no-fly zones");
    }
    lay_out_free_space(world);
    for (const field::Aircraft& craft : survey.fleet) {
      const Vec2 point = projection.frame.to_metres(craft.launch);
      const auto shared = std::ranges::find(pads, point, &Anchor::point);
      pads.push_back(shared == pads.end() ? pad_at(point, craft.name) : *shared);
    }
  }

  Projection projection;
  Shape area;
  Shape target;  ///< The area less the zones.
  Shape zones;
  std::optional<Shape> fence;
  Shape free;  ///< Inside the fence and outside the zones, by the margin.
  std::shared_ptr<const Airspace> airspace;
  std::vector<Anchor> pads;  ///< By drone.
  std::vector<std::string> warnings;

  /// The nearest way into the free space.
  [[nodiscard]] Anchor anchor_at(const Vec2& point) const {
    return {point, airspace->holds({point, point}) ? point : free.gap_to(free.point(point)).from};
  }

  /// Whether a line keeps out of the zones and inside the fence, margins aside.
  [[nodiscard]] bool permits(std::span<const Vec2> points) const {
    const Shape line = area.line(points);
    return !zones.intersects(line) && (!lenient_fence_ || lenient_fence_->covers(line));
  }

  /// The parts of the free space that hold a launch point.
  [[nodiscard]] Shape reachable_space() const {
    std::vector<Shape> parts = free.parts();
    std::erase_if(parts, [&](const Shape& part) {
      return std::ranges::none_of(
          pads, [&](const Anchor& pad) { return part.distance_to(pad.gate) < clearance_m; });
    });
    return free.union_of(parts);
  }

 private:
  using Bias = Projection::Bias;
  static constexpr double least_area_m2 = 0.01;
  /// Added to the margin: it absorbs the paths' tolerance and the rounding of stored coordinates.
  static constexpr double clearance_m = 0.05;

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

  void read_areas() {
    std::vector<Shape> shapes;
    shapes.reserve(survey_->areas.size());
    for (std::size_t index = 0; index < survey_->areas.size(); ++index) {
      shapes.push_back(read("area", survey_->areas, index, Bias::nearest));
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
    const double swath_m = survey_->swath_m;
    const double cells = std::max(area.area() / swath_m, outline_m / 2) / swath_m;
    if (cells > limits::swath_cells) {
      refuse("a swath of {} m on {:.1f} ha makes {:.3g} cells of a swath square; the limit is {}",
             swath_m, area.area() / 1e4, cells, limits::swath_cells);
    }
  }

  /// A box with room for any sensible detour. Zones outside it are of no concern.
  [[nodiscard]] Shape world_round(std::vector<field::LatLon> positions) const {
    for (const field::Aircraft& craft : survey_->fleet) {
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
    return box.offset(2000 + std::sqrt(box.area()) + 2 * survey_->margin_m);
  }

  [[nodiscard]] bool near_if_swapped(field::LatLon position) const {
    return std::abs(position.lon) <= 90 &&
           projection.frame.to_metres({position.lon, position.lat}).norm() <
               limits::survey_radius_m;
  }

  [[nodiscard]] std::string swap_hint(field::LatLon position) const {
    return near_if_swapped(position)
               ? "; latitude and longitude seem to be swapped, here or in the area's file"
               : "";
  }

  void read_zones(const Shape& world) {
    for (std::size_t index = 0; index < survey_->no_fly.size(); ++index) {
      bool near = false;
      bool swapped = false;
      for_each_position(survey_->no_fly[index], [&](field::LatLon position) {
        near = near || projection.frame.to_metres(position).norm() < limits::survey_radius_m;
        swapped = swapped || near_if_swapped(position);
      });
      if (swapped && !near) {
        refuse("{} is far from the area, but would be near it with latitude and longitude swapped",
               label_of("no-fly zone", survey_->no_fly[index], index));
      }
      each_zone_.push_back(read("no-fly zone", survey_->no_fly, index, Bias::grow) & world);
    }
    zones = zones.union_of(each_zone_);
    if (zones.empty() && !each_zone_.empty()) {
      warnings.emplace_back("none of the no-fly zones is near the area; is it the right file?");
    }
  }

  void read_fences(const Shape& world) {
    for (std::size_t index = 0; index < survey_->fences.size(); ++index) {
      each_fence_.push_back(read("fence", survey_->fences, index, Bias::shrink));
      fence = fence.value_or(world) & each_fence_.back();
      lenient_fence_ = fence->offset(clearance_m);  // A launch point may be drawn on the fence.
    }
  }

  /// Outlines with many vertices are simplified, and the margin widened by as much.
  void lay_out_free_space(const Shape& world) {
    constexpr std::size_t comfortable_corners = 400;
    const double margin_m = survey_->margin_m + clearance_m;
    const double usual_tolerance_m = std::max(margin_m, survey_->swath_m / 4);
    for (double tolerance_m = 0;; tolerance_m = std::max(0.25, 2 * tolerance_m)) {
      const Shape inside =
          fence ? fence->simplified(tolerance_m).offset(-margin_m - tolerance_m) : world;
      free = inside - zones.simplified(tolerance_m).offset(margin_m + tolerance_m);
      const std::size_t corners = free.vertex_count();
      if (corners <=
          (2 * tolerance_m > usual_tolerance_m ? limits::airspace_corners : comfortable_corners)) {
        break;
      }
      if (tolerance_m > 4 * usual_tolerance_m) {
        refuse(
            "the zones and fences near the area have {} corners even when simplified; the "
            "limit is {}",
            corners, limits::airspace_corners);
      }
    }
    if (free.empty()) {
      refuse(
          "the fences, the zones and a margin of {} m leave no room to fly; is the margin too "
          "wide?",
          survey_->margin_m);
    }
    airspace = std::make_shared<const Airspace>(free);
  }

  Anchor pad_at(const Vec2& point, const std::string& drone) {
    constexpr double edge_m = 0.5;
    for (std::size_t index = 0; index < each_zone_.size(); ++index) {
      if (!each_zone_[index].empty() && each_zone_[index].distance_to(point) < edge_m) {
        refuse("the launch point of '{}' is in {}, or on its edge", drone,
               label_of("no-fly zone", survey_->no_fly[index], index));
      }
    }
    for (std::size_t index = 0; index < each_fence_.size(); ++index) {
      if (each_fence_[index].distance_to(point) > clearance_m / 2) {
        refuse("the launch point of '{}' is outside {}", drone,
               label_of("fence", survey_->fences[index], index));
      }
    }
    Anchor pad = anchor_at(point);
    if (pad.gate != point) {
      if (!permits(std::array{point, pad.gate})) {
        refuse("the launch point of '{}' is hemmed in: no way out of it keeps the {} m margin",
               drone, survey_->margin_m);
      }
      warnings.push_back(fmt::format(
          "the launch point of '{}' is within the margin of a zone or fence; the first and last "
          "{:.0f} m of its flights are too",
          drone, (pad.gate - point).norm()));
    }
    return pad;
  }

  const field::Survey* survey_;
  std::vector<Shape> each_zone_;
  std::vector<Shape> each_fence_;
  std::optional<Shape> lenient_fence_;
};

}  // namespace swarmplan::detail
