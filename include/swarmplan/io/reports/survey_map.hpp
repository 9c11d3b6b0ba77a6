#pragma once

#include <optional>
#include <string>
#include <vector>

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/geometry/neighbourhood.hpp"
#include "swarmplan/field/start/zone_floors.hpp"
#include "swarmplan/io/reports/outlook_section.hpp"
#include "swarmplan/io/reports/relief_picture.hpp"
#include "swarmplan/io/reports/report_page.hpp"
#include "swarmplan/io/reports/svg_map.hpp"

namespace swarmplan::detail {

/// A survey's ground as a map, with its legend. The report and the console draw flights on it.
class SurveyMap {
 public:
  /// It shows the areas and flights of `framed`, which need not be the plan that is drawn.
  SurveyMap(const field::SurveyPlan& plan, const field::SurveyPlan& framed, const Units& units)
      : projection(middle_of(framed.survey.areas)),
        extent(extent_of(framed)),
        svg(extent, units),
        plan_(&plan),
        survey_(&plan.survey) {}

  Projection projection;
  Eigen::AlignedBox2d extent;
  SvgMap svg;
  std::string legend;

  [[nodiscard]] Polyline local(std::span<const field::LatLon> positions) const {
    return to_metres(projection.frame, positions);
  }

  void add_legend(std::string_view symbol, std::string_view meaning) {
    legend += ReportPage::legend_entry(symbol, meaning);
  }

  /// The relief and the heat map, where there are any.
  void draw_pictures(const std::optional<HeightGrid>& ground) {
    if (ground) {
      svg.picture("relief", shaded_relief(*ground, svg.view()));
      add_legend(ReportPage::swatch("c8dff0"), "height unknown");
    }
    if (const std::optional<field::Outlook>& outlook = plan_->outlook) {
      svg.picture("heat", heat_map(outlook->before, svg.view()));
      add_legend(ReportPage::swatch("f09940"), "the deeper, the likelier");
    }
  }

  void draw_ground() {
    draw(survey_->areas, "area", "e9f1e4", "area");
    if (!plan_->outlook || !plan_->outlook->soonest) {  // It would hide the heat map.
      draw_unseen();
    }
    draw_zones();
    draw(survey_->fences, "fence", "b3261e", "fence (dashed)");
    for (const field::Track& track : plan_->flown) {
      svg.line(local(track), "flown");
    }
    if (!plan_->flown.empty()) {
      add_legend(ReportPage::swatch("a9b1b8"), "flown already");
    }
  }

  void draw_places() {
    for (const field::Aircraft& craft : survey_->fleet) {
      svg.marker(projection.frame.to_metres(craft.launch), 'H');
    }
    add_legend("<b>H</b> ", "launch point");
    if (survey_->last_seen) {
      svg.marker(projection.frame.to_metres(*survey_->last_seen), 'L');
      add_legend("<b>L</b> ", "last seen");
    }
    for (const field::Sighting& sighting : survey_->sightings) {
      svg.marker(projection.frame.to_metres(sighting.position), 'S');
    }
    if (!survey_->sightings.empty()) {
      add_legend("<b>S</b> ", "sighting");
    }
  }

 private:
  [[nodiscard]] Eigen::AlignedBox2d extent_of(const field::SurveyPlan& plan) const {
    Eigen::AlignedBox2d box;
    for (const field::Region& area : plan.survey.areas) {
      for (const Segment& edge : projection.shape_of(area).edges()) {
        box.extend(edge.from);
      }
    }
    for (const field::Flight& flight : plan.flights) {
      for (const Vec2& point : local(track_of(flight))) {
        box.extend(point);
      }
    }
    return box;
  }

  void draw(const std::vector<field::Region>& regions, std::string_view style,
            std::string_view colour, std::string_view meaning) {
    const field::Circle on_map{projection.frame.origin(),
                               3 * (extent.diagonal().norm() + extent.center().norm())};
    bool any = false;
    for (const field::Region& region : regions) {
      if (!may_reach(region, on_map)) {
        continue;
      }
      const Shape shape = projection.shape_of(region);
      for (const Rings& rings : shape.simplified(on_map.radius_m / 1e4).polygons()) {
        svg.area(rings, style, region.name);
      }
      for (const field::Line& line : region.lines) {
        if (line.width_m == 0) {
          svg.line(local(line.points),
                   fmt::format("{}{}", style, line.points.size() == 1 ? " point" : ""),
                   region.name);
        }
      }
      any = any || !shape.empty() || !region.lines.empty();
    }
    if (any) {
      add_legend(ReportPage::swatch(colour), meaning);
    }
  }

  void draw_zones() {
    const ZoneFloors floors(*survey_);
    std::vector<field::Region> binding;
    std::vector<field::Region> unused;
    std::vector<field::Region> cleared;
    for (const field::Region& zone : survey_->no_fly) {
      (floors.binds(zone) ? binding : unused).push_back(zone);
    }
    for (const field::Source& source : survey_->sources) {
      for (const field::Source::Entry& entry : source.entries) {
        (entry.fate == field::Source::Fate::cleared ? cleared : unused).push_back(entry.region);
      }
    }
    draw(unused, "unused", "6f7b85", "read, and not used or above the flights (dotted)");
    draw(cleared, "cleared", "6a3d9a", "zone with clearance (dotted)");
    draw(binding, "zone", "e9a09a", "no-fly zone (hatched)");
  }

  void draw_unseen() {
    for (const field::Polygon& patch : plan_->unseen) {
      Rings rings{local(patch.outer)};
      for (const field::Ring& hole : patch.holes) {
        rings.push_back(local(hole));
      }
      svg.area(rings, "unseen");
    }
    add_legend(ReportPage::swatch("f2b233"), "ground left out");
  }

  const field::SurveyPlan* plan_;
  const field::Survey* survey_;
};

}  // namespace swarmplan::detail
