#pragma once

#include <algorithm>
#include <cmath>

#include "swarmplan/field/start/validate_belief.hpp"
#include "swarmplan/io/json/position_json.hpp"

namespace swarmplan::detail {

/// Rows from the south, each cell in whole millionths of the likeliest, and never 0 unless it is.
inline Json probability_json(const field::ProbabilityMap& map) {
  const double unit = map.chances.empty() ? 0 : std::ranges::max(map.chances) / 1e6;
  Json rows = Json::array();
  for (std::size_t cell = 0; cell < map.chances.size(); ++cell) {
    if (cell % map.columns == 0) {
      rows.push_back(Json::array());
    }
    rows.back().push_back(
        map.chances[cell] > 0 ? std::max(1L, std::lround(map.chances[cell] / unit)) : 0);
  }
  Json json{{"centre", Json::array({map.centre.lat, map.centre.lon})},
            {"cell_m", map.cell_m},
            {"unit", unit},
            {"elsewhere", map.elsewhere}};
  json["chances"] = std::move(rows);
  return json;
}

inline field::ProbabilityMap probability_from(const JsonField& json) {
  const JsonField rows = json["chances"];
  const double unit = json["unit"].number();
  field::ProbabilityMap map{lat_lon_from(json["centre"]),
                            json["cell_m"].number(),
                            rows.at(0).size(),
                            {},
                            json["elsewhere"].number()};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const JsonField row = rows.at(index);
    if (row.size() != map.columns) {
      row.must_be(fmt::format("a list of {} numbers", map.columns));
    }
    for (std::size_t column = 0; column < map.columns; ++column) {
      map.chances.push_back(
          static_cast<float>(std::clamp(unit * row.at(column).number(), -3e38, 3e38)));
    }
  }
  validate_probability_map(map);
  return map;
}

inline Json curve_json(const field::FindingCurve& curve) {
  return {{"step_s", curve.step_s}, {"chances", curve.chances}};
}

inline field::FindingCurve curve_from(const JsonField& json) {
  require_between(json["step_s"].path(), json["step_s"].number(), 1e-3, 1e9);
  return {json["step_s"].number(), json["chances"].map([](const JsonField& chance) {
            require_between(chance.path(), chance.number(), 0, 1);
            return chance.number();
          })};
}

inline Json outlook_json(const field::Outlook& outlook) {
  Json areas = Json::array();
  for (const field::AreaOutlook& area : outlook.areas) {
    areas.push_back({{"probability", area.probability},
                     {"detection", area.detection},
                     {"overall_detection", area.overall_detection},
                     {"probability_after", area.probability_after}});
  }
  return {{"soonest", outlook.soonest},
          {"found", curve_json(outlook.found)},
          {"found_by_coverage", curve_json(outlook.found_by_coverage)},
          {"areas", areas},
          {"before", probability_json(outlook.before)},
          {"after", probability_json(outlook.after)}};
}

inline field::Outlook outlook_from(const JsonField& json, std::size_t areas) {
  if (json["areas"].size() != areas) {
    json["areas"].must_be(fmt::format("a list of {}, one for each area", areas));
  }
  return {json.flag("soonest"),
          curve_from(json["found"]),
          curve_from(json["found_by_coverage"]),
          json["areas"].map([](const JsonField& area) {
            return field::AreaOutlook{area["probability"].number(), area["detection"].number(),
                                      area["overall_detection"].number(),
                                      area["probability_after"].number()};
          }),
          probability_from(json["before"]),
          probability_from(json["after"])};
}

}  // namespace swarmplan::detail
