#pragma once

#include <string>

#include "swarmplan/io/areas/item_sink.hpp"
#include "swarmplan/io/json/json_field.hpp"

// Names, heights and times, as GeoJSON, ED-269 and ED-318 state them.

namespace swarmplan::detail {

/// Text, a number, or the first of ED-318's texts in several languages; otherwise empty.
inline std::string words_at(const JsonField& object, const char* key) {
  const Json value = object.has(key) ? object[key].value() : Json();
  if (value.is_array() && !value.empty()) {
    return JsonField(value.front()).text("text");
  }
  return value.is_number() ? value.dump() : object.text(key);
}

/// All the values in a part of a file, in its order of keys but with each start before its end.
inline std::string times_in(const Json& json) {
  std::string text;
  const auto add = [&](const std::string& lead, const Json& value) {
    if (const std::string words = times_in(value); !words.empty() && text.size() < 300) {
      text += (text.empty() ? "" : " ") + lead + words;
    }
  };
  if (json.is_array()) {
    for (const Json& entry : json) {
      add(text.empty() ? "" : "and ", entry);
    }
  } else if (json.is_object()) {
    for (const auto& [key, lead] :
         std::initializer_list<std::pair<const char*, const char*>>{{"startDateTime", "from "},
                                                                    {"endDateTime", "to "},
                                                                    {"schedule", "on "},
                                                                    {"dailyPeriod", "on "},
                                                                    {"day", ""},
                                                                    {"startTime", "from "},
                                                                    {"startEvent", "from "},
                                                                    {"endTime", "to "},
                                                                    {"endEvent", "to "}}) {
      add(lead, json.value(key, Json()));
    }
  }
  return json.is_string() ? excerpt(json.get<std::string>()) : text;
}

inline void read_label(const JsonField& properties, Draft& draft) {
  if (!properties.value().is_object()) {
    return;
  }
  Label& label = draft.label;
  label.identifier = words_at(properties, "identifier");
  for (const char* key : {"title", "name", "Name", "NAME", "letter", "identifier"}) {
    label.name = label.name.empty() ? words_at(properties, key) : label.name;
  }
  label.restricts = properties.text("restriction") != "NO_RESTRICTION" &&
                    properties.text("type") != "NO_RESTRICTION";
  for (const char* key : {"applicability", "limitedApplicability"}) {
    label.times += properties.has(key) ? times_in(properties[key].value()) : "";
  }
  for (const auto& item : properties.value().items()) {
    if (item.value().is_string() || item.value().is_number()) {
      draft.note_property(item.key(), item.value().is_string() ? item.value().get<std::string>()
                                                               : item.value().dump());
    }
  }
}

struct BandKeys {
  const char* lower;
  const char* lower_reference;
  const char* upper;
  const char* upper_reference;
  const char* unit;
};
inline constexpr BandKeys ed269_band{"lowerLimit", "lowerVerticalReference", "upperLimit",
                                     "upperVerticalReference", "uomDimensions"};
inline constexpr BandKeys ed318_band{"lower", "lowerReference", "upper", "upperReference", "uom"};

/// Whatever is in doubt puts the floor lower: no unit means feet, and an unknown reference no
/// floor.
inline void read_band(const JsonField& band, const BandKeys& keys, Label& label) {
  constexpr double geoid_above_ellipsoid_m = 90;  // At most.
  const std::string lower = words_at(band, keys.lower);
  const std::string upper = words_at(band, keys.upper);
  if (lower.empty() && upper.empty()) {
    return;
  }
  const std::string unit = lower_case(band.text(keys.unit));
  const std::string reference = lower_case(band.text(keys.lower_reference));
  const auto in_words = [&](const std::string& figure, const char* key) {
    return excerpt(trimmed(fmt::format("{} {} {}", figure, unit, band.text(key))));
  };
  label.band = fmt::format("from {} to {}",
                           lower.empty() ? "the ground" : in_words(lower, keys.lower_reference),
                           upper.empty() ? "any height" : in_words(upper, keys.upper_reference));
  const double height_m = std::min(1e5, number_in(lower).value_or(0) * (unit == "m" ? 1 : 0.3048));
  label.floor.reset();
  if (height_m > 0 && (reference == "agl" || reference == "amsl" || reference == "wgs84")) {
    label.floor = {height_m - (reference == "wgs84" ? geoid_above_ellipsoid_m : 0),
                   reference != "agl"};
  }
}

}  // namespace swarmplan::detail
