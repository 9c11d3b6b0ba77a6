#pragma once

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/io/reports/height_profile.hpp"
#include "swarmplan/io/reports/outlook_section.hpp"
#include "swarmplan/io/reports/pilot_page.hpp"
#include "swarmplan/io/reports/report_page.hpp"
#include "swarmplan/io/reports/source_list.hpp"
#include "swarmplan/io/reports/survey_map.hpp"

namespace swarmplan::detail {

class SurveyReport {
 public:
  SurveyReport(const field::SurveyPlan& plan, const io::ExportOptions& options)
      : plan_(&plan),
        options_(&options),
        survey_(&plan.survey),
        units_{options.imperial},
        map_(plan, plan, units_) {}

  std::string html() {
    const std::string& name = survey_->areas.front().name;
    page_.title =
        fmt::format("Search plan{}", name.empty() || survey_->areas.size() > 1 ? "" : ": " + name);
    for (const std::string& warning : plan_->warnings) {
      page_.warnings.push_back(units_.in_words(warning));
    }
    page_.add_figure(percent_text(plan_->coverage),
                     units_.in_words(fmt::format("of {:.1f} ha seen", plan_->area_m2 / 1e4)));
    page_.add_figure(clock_text(plan_->makespan_s()), "until the last landing");
    page_.add_figure(std::to_string(plan_->flights.size()),
                     plan_->flights.size() == 1 ? "flight" : "flights");
    if (!plan_->id.empty()) {
      page_.add_figure(escaped(plan_->id), "plan ID");
    }
    std::optional<HeightGrid> ground;
    if (const std::optional<field::Terrain>& terrain = survey_->terrain) {
      ground.emplace(*terrain, map_.projection.frame);
    }
    map_.draw_pictures(ground);
    if (const std::optional<field::Outlook>& outlook = plan_->outlook) {
      page_.add_figure(percent_text(outlook->found.in_all()), "chance of a find");

      page_.details = outlook_html(*survey_, *outlook);
    }
    map_.draw_ground();
    draw_flights();
    page_.legend = map_.legend;
    page_.details += timetable() + spots() + notes() + source_list_html(*survey_, units_);
    for (const field::Flight& flight : plan_->flights) {
      page_.appendix += PilotPage(*plan_, flight, *options_)
                            .html(ground && !flight.waypoints.empty()
                                      ? height_profile_svg(*survey_, flight, *ground,
                                                           map_.projection.frame, units_)
                                      : "");
    }
    return page_.html(map_.svg);
  }

 private:
  void draw_flights() {
    for (const field::Flight& flight : plan_->flights) {
      const Polyline path = map_.local(track_of(flight));
      map_.svg.tour(path, flight.drone, title_of(*survey_, flight));
      page_.begin_track(flight.drone);
      page_.extend_track(flight.begins_s, map_.svg.project(path.front()));
      for (std::size_t point = 0; point < path.size(); ++point) {
        const field::Waypoint& waypoint = flight.waypoints[point];
        page_.extend_track(flight.begins_s + waypoint.time_s, map_.svg.project(path[point]));
        if (waypoint.hold_s > 0) {
          page_.extend_track(flight.begins_s + waypoint.time_s + waypoint.hold_s,
                             map_.svg.project(path[point]));
        }
      }
      page_.extend_track(flight.begins_s + flight.duration_s, map_.svg.project(path.back()));
    }
    map_.draw_places();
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
              "<tr{}><td>{}<small>{}</small></td><td>{}</td><td>{}</td><td>{}</td><td>{}</"
              "td>{}</tr>\n",
              flight.stranded ? " class=\"stranded\"" : "", name, file_stem_of(*survey_, flight),
              replaced(units_.length(flight.altitude_m), " ", "&nbsp;"),
              flight.airborne ? "in the air" : clock_text(flight.begins_s),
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
            escaped(way_to_spot(*plan_, drone, units_)));
      }
    }
    return fmt::format("<h2>Where to put each drone</h2><table id=\"spots\">{}</table><p>{}</p>",
                       rows, wider_spots_advice(*plan_, units_));
  }

  [[nodiscard]] std::string heights_note() const {
    return survey_->terrain
               ? escaped(heights_in_words(*survey_)) +
                     " Trees, masts and wires that the terrain lacks are not considered."
               : "Heights are above the launch point. <b>Terrain is not considered</b>, nor are "
                 "trees, masts or wires.";
  }

  [[nodiscard]] std::string notes() const {
    const Wind& wind = survey_->model.wind;
    const double from_degrees =
        std::atan2(-wind.east_mps, -wind.north_mps) * 180 / std::numbers::pi;
    const std::string weather =
        wind.calm() ? "no wind"
                    : fmt::format("wind of {:.3g} m/s from {}&deg;", wind.speed_mps(),
                                  (std::lround(from_degrees) + 360) % 360);
    return units_.in_words(fmt::format(
        R"html(<h2>Before you fly</h2><ul class="notes">
<li>{}</li>
<li>Planned for a swath of {:.4g} m, {}, a {:g}% battery reserve and a margin of {:g} m from zones and fences.</li>
<li>Put each drone on its own spot, and keep to the take-off times. The drones then stay {:g} m apart sideways or {:g} m in height, even if one is {:g} s early or late.{}</li>
<li>Each flight has a page below for its pilot. Fly only files of this plan's ID together.</li>
<li>Look over every mission in the ground station before you fly it.</li></ul>)html",
        heights_note(), survey_->swath_m, weather, 100 * survey_->model.reserve, survey_->margin_m,
        field::Separation::sideways_m, field::Separation::height_m, field::Separation::slip_s,
        survey_->terrain ? "" : " That takes all spots to be level with each other."));
  }

  const field::SurveyPlan* plan_;
  const io::ExportOptions* options_;
  const field::Survey* survey_;
  Units units_;
  SurveyMap map_;
  ReportPage page_;
};

}  // namespace swarmplan::detail
