#pragma once

#include "swarmplan/io/json/json_field.hpp"
#include "swarmplan/io/text/positions.hpp"

namespace swarmplan::detail {

/// `[latitude, longitude]`, as in QGroundControl's files and our own.
inline field::LatLon lat_lon_from(const JsonField& pair) {
  const field::LatLon position{pair.at(0).number(), pair.at(1).number()};
  if (std::abs(position.lat) > 90 || std::abs(position.lon) > 180) {
    require_position(pair.path(), position);
  }
  return position;
}

inline field::Circle circle_from(const JsonField& circle, const char* centre, const char* radius) {
  require_between(circle[radius].path(), circle[radius].number(), 0.01, limits::survey_radius_m);
  return {lat_lon_from(circle[centre]), circle[radius].number()};
}

/// In a file of ours that people write, turns each position that is typed as text into a pair.
inline void resolve_typed_positions(Json& json, GridReader grid, const std::string& key = "") {
  if (json.is_object()) {
    for (const auto& item : json.items()) {
      resolve_typed_positions(item.value(), grid, item.key());
    }
  } else if (json.is_array() && key != "launch" && key != "position" && key != "centre") {
    for (Json& entry : json) {
      resolve_typed_positions(entry, grid, key);
    }
  } else if (json.is_string() &&
             has_words("launch position centre outer holes points", key.empty() ? "-" : key)) {
    const field::LatLon position =
        at_place(key, [&] { return typed_position_in(json.get<std::string>(), grid); });
    json = Json::array({position.lat, position.lon});
  }
}

}  // namespace swarmplan::detail
