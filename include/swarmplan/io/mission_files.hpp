#pragma once

#include <map>
#include <string>

#include "swarmplan/io/missions/litchi_writer.hpp"
#include "swarmplan/io/missions/map_writers.hpp"
#include "swarmplan/io/missions/qgc_writer.hpp"
#include "swarmplan/io/missions/wpl_writer.hpp"
#include "swarmplan/io/missions/wpml_writer.hpp"

namespace swarmplan::io {

struct ExportOptions {
  std::string dji_model = "m3t";  ///< The aircraft that the KMZ files are for.
};

struct MissionFiles {
  std::map<std::string, std::string> contents{};  ///< By file name.
  Warnings warnings{};                            ///< What could not be written, and why.
};

/// Every flight in every format whose target can fly it as planned. Nothing is written to disk.
inline MissionFiles mission_files(const field::SurveyPlan& plan,
                                  const ExportOptions& options = {}) {
  const field::Survey& survey = plan.survey;
  const detail::DjiModel dji_model = detail::dji_model_named(options.dji_model);
  const detail::GeofenceFitter fitter(survey);
  MissionFiles files;
  std::map<std::string, std::vector<std::string>> shortcomings;
  for (const field::Flight& flight : plan.flights) {
    const std::string stem = detail::file_stem_of(survey, flight);
    if (flight.waypoints.size() < 2) {
      detail::refuse("{} has {} waypoints; a flight needs two", stem, flight.waypoints.size());
    }
    const detail::Geofence fence = fitter.fit(flight);
    files.contents[stem + ".plan"] = detail::qgc_plan(survey, flight, fence);
    files.contents[stem + ".waypoints"] = detail::wpl_text(survey, flight);
    files.contents[stem + ".kml"] = detail::flight_kml(survey, flight);
    files.contents[stem + ".geojson"] = detail::flight_geojson(survey, flight);
    if (fence.left_out > 0) {
      shortcomings
          ["the geofence in the .plan lacks outlines that exceed 64 points, or that the "
           "flight begins in or on; the waypoints still respect them"]
              .push_back(stem);
    }
    const field::Flight for_dji = detail::without_crowded_waypoints(survey, flight);
    if (const auto objection = detail::dji_objection(survey, for_dji)) {
      shortcomings["no DJI file, as " + *objection].push_back(stem);
    } else {
      files.contents[stem + ".kmz"] = detail::WpmlWriter(survey, for_dji, dji_model).kmz();
    }
    if (const auto objection = detail::litchi_objection(survey, for_dji)) {
      shortcomings["no Litchi file, as " + *objection].push_back(stem);
    } else {
      files.contents[stem + ".csv"] = detail::litchi_csv(survey, for_dji);
    }
  }
  for (const auto& [shortcoming, stems] : shortcomings) {
    files.warnings.push_back(stems.size() == plan.flights.size()
                                 ? shortcoming
                                 : fmt::format("{} ({})", shortcoming, fmt::join(stems, ", ")));
  }
  return files;
}

}  // namespace swarmplan::io
