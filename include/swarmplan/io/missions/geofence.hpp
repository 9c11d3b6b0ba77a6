#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/geometry/neighbourhood.hpp"
#include "swarmplan/field/start/zone_floors.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// What an autopilot is given to enforce during one flight.
struct Geofence {
  template <class Outline>
  struct Item {
    Outline outline;
    bool inclusion;
  };

  std::vector<Item<field::Ring>> polygons{};
  std::vector<Item<field::Circle>> circles{};
  std::size_t left_out = 0;  ///< Outlines that did not fit. The waypoints still respect them.
};

/// Fits a survey's fences and zones into the 63 items that older PX4 takes. An outline is only ever
/// simplified towards more forbidden ground, and never so far that the flight would breach it.
class GeofenceFitter {
 public:
  explicit GeofenceFitter(const field::Survey& survey)
      : projection_(middle_of(survey.areas)), margin_m_(survey.margin_m) {
    add(survey.fences, true);
    const ZoneFloors floors(survey);
    std::vector<field::Region> zones = survey.no_fly;
    std::erase_if(zones, [&](const field::Region& zone) {
      return !floors.binds(zone) ||
             !may_reach(zone, {projection_.frame.origin(), 2 * limits::survey_radius_m});
    });
    add(zones, false);
  }

  [[nodiscard]] Geofence fit(const field::Flight& flight) const {
    const Shape path = projection_.line_of(track_of(flight));
    std::vector<Outline> outlines = relevant_to(path);
    Geofence fence;
    fence.left_out = std::erase_if(outlines, [&](const Outline& outline) {
      return !keeps(outline.shape, outline.inclusion, path);
    });
    const auto items = [&] {
      std::size_t count = 0;
      for (const Outline& outline : outlines) {
        count += outline.items();
      }
      return count;
    };
    for (int step = 0; step < 26 && items() > most_items; ++step) {
      for (Outline& outline : outlines) {
        simplify(outline, 0.25 * std::pow(1.5, step), path);
      }
    }
    std::size_t room = most_items;
    for (const Outline& outline : outlines) {
      if (outline.items() > room) {
        ++fence.left_out;
        continue;
      }
      room -= outline.items();
      if (outline.circle) {
        fence.circles.push_back({*outline.circle, outline.inclusion});
      } else {
        fence.polygons.push_back(
            {projection_.polygons_of(outline.shape).front().outer, outline.inclusion});
      }
    }
    return fence;
  }

 private:
  static constexpr std::size_t most_items = 63;

  struct Outline {
    Shape original;  ///< One polygon without holes.
    Shape shape;
    bool inclusion;
    std::optional<field::Circle> circle{};

    [[nodiscard]] std::size_t items() const { return circle ? 1 : shape.vertex_count() - 1; }
  };

  void add(const std::vector<field::Region>& regions, bool inclusion) {
    for (const field::Region& region : regions) {
      using Bias = Projection::Bias;
      const Bias zone_bias =
          region.lines.empty() ? Bias::nearest : Bias::grow;  // Or a wire would vanish.
      const Shape whole = projection_.shape_of(region, inclusion ? Bias::shrink : zone_bias);
      if (region.polygons.empty() && region.lines.empty() && region.circles.size() == 1) {
        outlines_.push_back({whole, whole, inclusion, region.circles.front()});
      } else if (inclusion) {
        fence_ = fence_ ? *fence_ & whole : whole;  // Autopilots differ on what two of them mean.
      } else {
        for (const Rings& rings : whole.polygons()) {
          const Shape outer = whole.polygon(rings.front());
          outlines_.push_back({outer, outer, false});
        }
      }
    }
  }

  /// The part of the fence that holds the flight, and then what lies near it, nearest first.
  [[nodiscard]] std::vector<Outline> relevant_to(const Shape& path) const {
    std::vector<Outline> outlines = outlines_;
    for (const Rings& rings : fence_ ? fence_->polygons() : std::vector<Rings>{}) {
      for (std::size_t ring = 0; ring < rings.size(); ++ring) {
        const Shape shape = path.polygon(rings[ring]);
        if (ring > 0 || shape.intersects(path)) {
          outlines.push_back({shape, shape, ring == 0});
        }
      }
    }
    const auto gap_m = [&](const Outline& outline) {
      return outline.inclusion ? -1 : outline.shape.gap_to(path).length();
    };
    constexpr double near_m = 5000;
    std::erase_if(outlines,
                  [&](const Outline& outline) { return gap_m(outline) > near_m + margin_m_; });
    sort_by(outlines, gap_m);
    return outlines;
  }

  static bool keeps(const Shape& shape, bool inclusion, const Shape& path) {
    return inclusion ? shape.covers(path) && !shape.boundary().intersects(path)
                     : !shape.intersects(path);
  }

  void simplify(Outline& outline, double tolerance_m, const Shape& path) const {
    if (outline.circle) {
      return;
    }
    const Shape& original = outline.original;
    const double outwards_m = (outline.inclusion ? -1.01 : 1.01) * tolerance_m;
    for (const Shape& part : original.offset(outwards_m).simplified(tolerance_m).parts()) {
      const Shape simpler = part.polygon(part.polygons().front().front());
      const bool stricter = outline.inclusion ? original.covers(simpler) : simpler.covers(original);
      if (stricter && simpler.vertex_count() < outline.shape.vertex_count() &&
          keeps(simpler, outline.inclusion, path) &&
          simpler.boundary().gap_to(path).length() >= margin_m_ / 4) {
        outline.shape = simpler;
      }
    }
  }

  Projection projection_;
  double margin_m_;
  std::vector<Outline> outlines_;
  std::optional<Shape> fence_;
};

}  // namespace swarmplan::detail
