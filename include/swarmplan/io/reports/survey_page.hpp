#pragma once

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/io/reports/pilot_page.hpp"
#include "swarmplan/io/reports/report_page.hpp"

namespace swarmplan::detail {

class SurveyReport {
 public:
  SurveyReport(const field::SurveyPlan& plan, const io::ExportOptions& options)
      : plan_(&plan),
        options_(&options),
        survey_(&plan.survey),
        projection_(middle_of(plan.survey.areas)),
        map_(extent()) {}

  std::string html() {
    const std::string& name = survey_->areas.front().name;
    page_.title =
        fmt::format("Search plan{}", name.empty() || survey_->areas.size() > 1 ? "" : ": " + name);
    page_.warnings = plan_->warnings;
    page_.add_figure(percent_text(plan_->coverage),
                     fmt::format("of {:.1f} ha seen", plan_->area_m2 / 1e4));
    page_.add_figure(clock_text(plan_->makespan_s()), "until the last landing");
    page_.add_figure(std::to_string(plan_->flights.size()),
                     plan_->flights.size() == 1 ? "flight" : "flights");
    if (!plan_->id.empty()) {
      page_.add_figure(escaped(plan_->id), "plan ID");
    }
    draw_ground();
    draw_flights();
    page_.details = timetable() + spots() + notes();
    for (const field::Flight& flight : plan_->flights) {
      page_.appendix += PilotPage(*plan_, flight, *options_).html();
    }
    return page_.html(map_);
  }

 private:
  [[nodiscard]] Polyline local(std::span<const field::LatLon> positions) const {
    return to_metres(projection_.frame, positions);
  }

  [[nodiscard]] Eigen::AlignedBox2d extent() const {
    Eigen::AlignedBox2d box;
    for (const field::Region& area : survey_->areas) {
      for (const Segment& edge : projection_.shape_of(area).edges()) {
        box.extend(edge.from);
      }
    }
    for (const field::Flight& flight : plan_->flights) {
      for (const Vec2& point : local(track_of(flight))) {
        box.extend(point);
      }
    }
    return box;
  }

  void draw(const std::vector<field::Region>& regions, std::string_view style,
            std::string_view colour, std::string_view meaning) {
    for (const field::Region& region : regions) {
      for (const Rings& rings : projection_.shape_of(region).polygons()) {
        map_.area(rings, style, region.name);
      }
    }
    if (!regions.empty()) {
      page_.add_legend(ReportPage::swatch(colour), meaning);
    }
  }

  void draw_ground() {
    draw(survey_->areas, "area", "e9f1e4", "area");
    for (const field::Polygon& patch : plan_->unseen) {
      Rings rings{local(patch.outer)};
      for (const field::Ring& hole : patch.holes) {
        rings.push_back(local(hole));
      }
      map_.area(rings, "unseen");
    }
    page_.add_legend(ReportPage::swatch("f2b233"), "ground left out");
    draw(survey_->no_fly, "zone", "e9a09a", "no-fly zone (hatched)");
    draw(survey_->fences, "fence", "b3261e", "fence (dashed)");
    for (const field::Track& track : plan_->flown) {
      map_.line(local(track), "flown");
    }
    if (!plan_->flown.empty()) {
      page_.add_legend(ReportPage::swatch("a9b1b8"), "flown already");
    }
  }

  void draw_flights() {
    for (const field::Flight& flight : plan_->flights) {
      const Polyline path = local(track_of(flight));
      map_.tour(path, flight.drone, title_of(*survey_, flight));
      page_.begin_track(flight.drone);
      page_.extend_track(flight.begins_s, map_.project(path.front()));
      for (std::size_t point = 0; point < path.size(); ++point) {
        const field::Waypoint& waypoint = flight.waypoints[point];
        page_.extend_track(flight.begins_s + waypoint.time_s, map_.project(path[point]));
        if (waypoint.hold_s > 0) {
          page_.extend_track(flight.begins_s + waypoint.time_s + waypoint.hold_s,
                             map_.project(path[point]));
        }
      }
      page_.extend_track(flight.begins_s + flight.duration_s, map_.project(path.back()));
    }
    for (const field::Aircraft& craft : survey_->fleet) {
      map_.marker(projection_.frame.to_metres(craft.launch), 'H');
    }
    page_.add_legend("<b>H</b> ", "launch point");
    if (survey_->last_seen) {
      map_.marker(projection_.frame.to_metres(*survey_->last_seen), 'L');
      page_.add_legend("<b>L</b> ", "last seen");
    }
  }

  [[nodiscard]] std::string timetable() const {
    std::string rows;
    for (std::size_t drone = 0; drone < survey_->fleet.size(); ++drone) {
      const std::string name =
          ReportPage::swatch(colour_of(drone)) + escaped(survey_->fleet[drone].name);
      if (std::ranges::count(plan_->flights, drone, &field::Flight::drone) == 0) {
        rows += fmt::format("<tr><td>{}</td><td colspan=\"5\">has no flight</td></tr>\n", name);
      }
      for (const field::Flight& flight : plan_->flights) {
        if (flight.drone == drone && flight.swaps_battery) {
          rows += fmt::format(
              "<tr class=\"swap\"><td>{}</td><td colspan=\"5\">change the battery, {}</td></tr>\n",
              name, clock_text(survey_->swap_s));
        }
        if (flight.drone == drone) {
          rows += fmt::format(
              "<tr{}><td>{}<small>{}</small></td><td>{:g}&nbsp;m</td><td>{}</td><td>{}</td><td>{}</"
              "td>{}</tr>\n",
              flight.stranded ? " class=\"stranded\"" : "", name, file_stem_of(*survey_, flight),
              flight.altitude_m, flight.airborne ? "in the air" : clock_text(flight.begins_s),
              clock_text(flight.begins_s + flight.duration_s), clock_text(flight.duration_s),
              ReportPage::battery_cell(flight.battery_left));
        }
      }
    }
    return "<h2>Timetable</h2><table id=\"timetable\"><thead><tr><th>Drone and "
           "file</th><th>Height</th>"
           "<th>Take-off</th><th>Landed</th><th>Flight</th><th>Battery left</th></tr></thead>\n" +
           rows + "</table>";
  }

  [[nodiscard]] std::string spots() const {
    std::string rows;
    for (std::size_t drone = 0; drone < survey_->fleet.size(); ++drone) {
      if (std::ranges::count(plan_->flights, drone, &field::Flight::drone) > 0) {
        rows += fmt::format(
            "<tr><td>{}{}</td><td>{}</td><td>{}</td></tr>\n", ReportPage::swatch(colour_of(drone)),
            escaped(survey_->fleet[drone].name), position_text(survey_->fleet[drone].launch),
            escaped(way_to_spot(*plan_, drone)));
      }
    }
    return fmt::format("<h2>Where to put each drone</h2><table id=\"spots\">{}</table><p>{}</p>",
                       rows, wider_spots_advice(*plan_));
  }

  [[nodiscard]] std::string notes() const {
    const Wind& wind = survey_->model.wind;
    const double from_degrees =
        std::atan2(-wind.east_mps, -wind.north_mps) * 180 / std::numbers::pi;
    const std::string weather =
        wind.calm() ? "no wind"
                    : fmt::format("wind of {:.1f} m/s from {}&deg;", wind.speed_mps(),
                                  (std::lround(from_degrees) + 360) % 360);
    return fmt::format(R"html(<h2>Before you fly</h2><ul class="notes">
<li>Heights are above the launch point. <b>Terrain is not considered</b>, nor are trees, masts or wires.</li>
<li>Planned for a swath of {:.4g} m, {}, a {:g}% battery reserve and a margin of {:g} m from zones and fences.</li>
<li>Put each drone on its own spot, and keep to the take-off times. The drones then stay {:g} m apart sideways or {:g} m in height, even if one is {:g} s early or late.
That takes all spots to be level with each other.</li>
<li>Each flight has a page below for its pilot. Fly only files of this plan's ID together.</li>
<li>Look over every mission in the ground station before you fly it.</li></ul>)html",
                       survey_->swath_m, weather, 100 * survey_->model.reserve, survey_->margin_m,
                       field::Separation::sideways_m, field::Separation::height_m,
                       field::Separation::slip_s);
  }

  const field::SurveyPlan* plan_;
  const io::ExportOptions* options_;
  const field::Survey* survey_;
  Projection projection_;
  SvgMap map_;
  ReportPage page_;
};

}  // namespace swarmplan::detail
