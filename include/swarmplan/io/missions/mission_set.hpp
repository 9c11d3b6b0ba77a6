#pragma once

#include <fmt/ranges.h>

#include <map>
#include <string>

#include "swarmplan/field/start/stored_plan.hpp"
#include "swarmplan/field/verdict/plan_id.hpp"
#include "swarmplan/field/verify.hpp"
#include "swarmplan/io/missions/litchi_writer.hpp"
#include "swarmplan/io/missions/map_writers.hpp"
#include "swarmplan/io/missions/qgc_writer.hpp"
#include "swarmplan/io/missions/wpl_writer.hpp"
#include "swarmplan/io/missions/wpml_writer.hpp"

namespace swarmplan::detail {

/// The plan as it may leave the library: verified, and first retimed if it has no ID.
inline field::SurveyPlan cleared_for_export(const field::SurveyPlan& stored) {
  validate_survey(stored.survey);
  field::SurveyPlan plan = retimed(stored);
  for (const field::Fault& fault : field::verify(plan)) {
    if (!is_declared(plan, fault)) {
      refuse("the plan is not safe to fly: {}; replan it", fault.message);
    }
  }
  plan.id = id_of(plan);
  return plan;
}

/// The files of a plan that is cleared for export.
class MissionSet {
 public:
  MissionSet(const field::SurveyPlan& plan, const io::ExportOptions& options)
      : plan_(&plan), fitter_(plan.survey) {
    for (const field::Aircraft& craft : plan.survey.fleet) {
      if (!craft.type.empty() && !find_autopilot(craft.type) && !find_dji_model(craft.type)) {
        warnings.push_back(
            fmt::format("the type of '{}' is '{}', which is ignored; known are px4, ardupilot, {}",
                        craft.name, excerpt(craft.type), dji_model_names()));
      }
    }
    for (const field::Flight& flight : plan.flights) {
      const Target target(plan.survey.fleet[flight.drone], options);
      stem_ = file_stem_of(plan.survey, flight);
      add_mavlink(flight, target);
      add_dji(flight, target);
      contents[stem_ + ".kml"] = flight_kml(plan, flight);
      contents[stem_ + ".geojson"] = flight_geojson(plan, flight);
    }
    for (const auto& [shortcoming, stems] : shortcomings_) {
      warnings.push_back(stems.size() == plan.flights.size()
                             ? shortcoming
                             : fmt::format("{} ({})", shortcoming, fmt::join(stems, ", ")));
    }
  }

  std::map<std::string, std::string> contents;
  io::Warnings warnings;

 private:
  void note(bool applies, const std::string& shortcoming) {
    if (applies) {
      shortcomings_[shortcoming].push_back(stem_);
    }
  }

  void add_mavlink(const field::Flight& flight, const Target& target) {
    using io::Autopilot;
    const field::Survey& survey = plan_->survey;
    const field::Aircraft& craft = survey.fleet[flight.drone];
    const Geofence fence = fitter_.fit(flight);
    contents[stem_ + ".plan"] =
        qgc_plan(*plan_, flight, fence, target.autopilot.value_or(Autopilot::px4));
    contents[stem_ + ".waypoints"] =
        wpl_text(craft.launch,
                 mission_items(survey, flight, target.autopilot.value_or(Autopilot::ardupilot)));
    if (const std::vector<MissionItem> items = fence_items(fence); !items.empty()) {
      contents[stem_ + "-fence.waypoints"] = wpl_text(craft.launch, items);
    }
    note(fence.left_out > 0,
         "the geofence lacks outlines that exceed 63 points, or that the flight begins in or on; "
         "the waypoints still respect them");
    note(target.may_be(Autopilot::px4) && craft.speed_mps > px4_speed_limit_mps,
         "PX4 flies 12 m/s at most, slower than planned, unless MPC_XY_VEL_MAX is raised");
    note(target.may_be(Autopilot::px4) && first_waypoint_m(survey, flight) > px4_first_waypoint_m,
         "older PX4 refuses a mission that begins over 900 m from home, unless MIS_DIST_1WP is "
         "raised");
  }

  void add_dji(const field::Flight& flight, const Target& target) {
    if (const auto objection = dji_objection(plan_->survey, flight)) {
      note(target.may_be_dji, "no DJI file, as " + *objection);
    } else {
      contents[stem_ + ".kmz"] = WpmlWriter(*plan_, flight, target.dji_model).kmz();
    }
    if (const auto objection = litchi_objection(plan_->survey, flight)) {
      note(target.may_be_dji, "no Litchi file, as " + *objection);
    } else {
      contents[stem_ + ".csv"] = litchi_csv(plan_->survey, flight);
    }
  }

  const field::SurveyPlan* plan_;
  GeofenceFitter fitter_;
  std::string stem_;
  std::map<std::string, std::vector<std::string>> shortcomings_;
};

}  // namespace swarmplan::detail
