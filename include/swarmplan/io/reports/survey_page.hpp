#pragma once

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/geometry/neighbourhood.hpp"
#include "swarmplan/io/reports/height_profile.hpp"
#include "swarmplan/io/reports/outlook_section.hpp"
#include "swarmplan/io/reports/pilot_page.hpp"
#include "swarmplan/io/reports/relief_picture.hpp"
#include "swarmplan/io/reports/report_page.hpp"
#include "swarmplan/io/reports/source_list.hpp"

namespace swarmplan::detail {

class SurveyReport {
 public:
  SurveyReport(const field::SurveyPlan& plan, const io::ExportOptions& options)
      : plan_(&plan),
        options_(&options),
        survey_(&plan.survey),
        projection_(middle_of(plan.survey.areas)),
        units_{options.imperial},
        extent_(extent()),
        map_(extent_, units_) {}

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
      ground.emplace(*terrain, projection_.frame);
      map_.picture("relief", shaded_relief(*ground, map_.view()));
      page_.add_legend(ReportPage::swatch("c8dff0"), "height unknown");
    }
    if (const std::optional<field::Outlook>& outlook = plan_->outlook) {
      page_.add_figure(percent_text(outlook->found.in_all()), "chance of a find");
      map_.picture("heat", heat_map(outlook->before, map_.view()));
      page_.add_legend(ReportPage::swatch("f09940"), "the deeper, the likelier");
      page_.details = outlook_html(*survey_, *outlook);
    }
    draw_ground();
    draw_flights();
    page_.details += timetable() + spots() + notes() + source_list_html(*survey_, units_);
    for (const field::Flight& flight : plan_->flights) {
      page_.appendix +=
          PilotPage(*plan_, flight, *options_)
              .html(ground && !flight.waypoints.empty()
                        ? height_profile_svg(*survey_, flight, *ground, projection_.frame, units_)
                        : "");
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
    const field::Circle on_map{projection_.frame.origin(),
                               3 * (extent_.diagonal().norm() + extent_.center().norm())};
    bool any = false;
    for (const field::Region& region : regions) {
      if (!may_reach(region, on_map)) {
        continue;
      }
      const Shape shape = projection_.shape_of(region);
      for (const Rings& rings : shape.simplified(on_map.radius_m / 1e4).polygons()) {
        map_.area(rings, style, region.name);
      }
      for (const field::Line& line : region.lines) {
        if (line.width_m == 0) {
          map_.line(local(line.points),
                    fmt::format("{}{}", style, line.points.size() == 1 ? " point" : ""),
                    region.name);
        }
      }
      any = any || !shape.empty() || !region.lines.empty();
    }
    if (any) {
      page_.add_legend(ReportPage::swatch(colour), meaning);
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
      map_.area(rings, "unseen");
    }
    page_.add_legend(ReportPage::swatch("f2b233"), "ground left out");
  }

  void draw_ground() {
    draw(survey_->areas, "area", "e9f1e4", "area");
    if (!plan_->outlook || !plan_->outlook->soonest) {  // It would hide the heat map.
      draw_unseen();
    }
    draw_zones();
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
    for (const field::Sighting& sighting : survey_->sightings) {
      map_.marker(projection_.frame.to_metres(sighting.position), 'S');
    }
    if (!survey_->sightings.empty()) {
      page_.add_legend("<b>S</b> ", "sighting");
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
  Projection projection_;
  Units units_;
  Eigen::AlignedBox2d extent_;
  SvgMap map_;
  ReportPage page_;
};

}  // namespace swarmplan::detail
