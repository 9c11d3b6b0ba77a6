#pragma once

#include "swarmplan/field/assessment.hpp"
#include "swarmplan/io/reports/report_page.hpp"

namespace swarmplan {
namespace detail {

/// Rounded down, so that 100% is never claimed for less.
inline std::string percent_text(double share) {
  return fmt::format("{:.1f}%", std::floor(1000 * share + 1e-6) / 10);
}

class SurveyReport {
 public:
  explicit SurveyReport(const field::SurveyPlan& plan)
      : plan_(&plan),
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
    draw_ground();
    draw_flights();
    page_.details = timetable() + notes();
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
<li>Keep to the take-off times: they keep the launch point clear for each climb and descent.
A further flight needs a full battery; {} is allowed for the change.</li>
<li>In Litchi, choose curved turns, and landing as the finish action.</li>
<li>Look over every mission in the ground station before you fly it.</li></ul>)html",
                       survey_->swath_m, weather, 100 * survey_->model.reserve, survey_->margin_m,
                       clock_text(survey_->swap_s));
  }

  const field::SurveyPlan* plan_;
  const field::Survey* survey_;
  Projection projection_;
  SvgMap map_;
  ReportPage page_;
};

}  // namespace detail

namespace io {

/// One HTML file that works offline, on a phone and on paper.
inline std::string report_html(const field::SurveyPlan& plan) {
  return detail::SurveyReport(plan).html();
}

}  // namespace io
}  // namespace swarmplan
