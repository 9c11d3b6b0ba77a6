#pragma once

#include <cmath>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "swarmplan/io/areas/item_sink.hpp"
#include "swarmplan/io/text/positions.hpp"

namespace swarmplan::detail {

/// The floor that an `AL` record states; none if it is the ground, or is in any doubt.
inline std::optional<field::Floor> openair_floor(std::string_view words) {
  constexpr double foot_m = 0.3048;
  std::string text = replaced(lower_case(words), " ", "");
  if (text.starts_with("fl")) {
    // Low pressure and cold air both bring a flight level down.
    const double level = number_in(text.substr(2)).value_or(0);
    return level > 0 && level < 1e3
               ? std::optional(field::Floor{0.85 * 100 * foot_m * level - 500, true})
               : std::nullopt;
  }
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  const double figure = number_in(text.substr(0, digits)).value_or(0);
  text.erase(0, digits);
  for (const auto& [unit, metres] :
       {std::pair("ft", foot_m), {"f", foot_m}, {"", foot_m}, {"m", 1}}) {
    const std::string reference =
        text.starts_with(unit) ? text.substr(std::string_view(unit).size()) : "?";
    const bool above_sea = reference.empty() || has_words("amsl msl alt asl", reference);
    if (figure > 0 && figure < 1e5 &&
        (above_sea || has_words("agl gnd sfc agnd asfc", reference))) {
      return field::Floor{figure * metres, above_sea};
    }
  }
  return std::nullopt;
}

/// Airspace in OpenAir. Each zone begins with an `AC` record, and radii are nautical miles.
class OpenAirReader {
 public:
  static bool recognises(std::string_view text) {
    bool has_class = false;
    bool has_shape = false;
    for_each_line(text.substr(0, 1U << 18U), [&](std::size_t, std::string_view line) {
      const std::string key = record_in(0, line).key;
      has_class = has_class || key == "ac";
      has_shape = has_shape || key == "dp" || key == "dc" || key == "da" || key == "db" ||
                  key == "dy" || key == "al";
    });
    return has_class && has_shape;
  }

  static void read(std::string_view text, ItemSink& sink) {
    sink.format = "OpenAir";
    std::vector<Record> zone;
    std::optional<field::LatLon> centre;  // Many files set it once for several zones.
    const auto finish = [&] {
      if (std::ranges::any_of(zone, [](const Record& record) {
            return record.key == "ac" || record.key.starts_with('d');
          })) {
        sink.feature([&](Draft& draft) { centre = OpenAirReader(draft, centre).read_zone(zone); });
      }
      zone.clear();
    };
    for_each_line(text, [&](std::size_t number, std::string_view line) {
      Record record = record_in(number, line);
      if (record.key == "ac") {
        finish();
      }
      if (zone.size() > limits::vertices) {
        refuse("a zone has more records than the limit of {}", limits::vertices);
      }
      if (!record.key.empty()) {
        zone.push_back(std::move(record));
      }
    });
    finish();
  }

 private:
  static constexpr double nautical_mile_m = 1852;
  static constexpr double degree = std::numbers::pi / 180;

  struct Record {
    std::size_t line;
    std::string key;
    std::string_view value;
  };

  OpenAirReader(Draft& draft, std::optional<field::LatLon> centre)
      : draft_(&draft), centre_(centre) {}

  static Record record_in(std::size_t number, std::string_view line) {
    line = trimmed(line.substr(0, line.find('*')));
    const std::string key = lower_case(next_word(line, " \t"));
    return {number, key, trimmed(line)};
  }

  /// Returns the centre that it leaves set.
  std::optional<field::LatLon> read_zone(std::span<const Record> records) {
    for (const Record& record : records) {
      draft_->attempt([&] {
        at_place(fmt::format("line {}", record.line), [&] {
          record.key == "v" || record.key.starts_with('d') ? read_shape(record)
                                                           : read_label(record);
        });
      });
    }
    Label& label = draft_->label;
    label.band = fmt::format("from {} to {}", lower_, upper_);
    label.restricts = !is_free(class_) || !(type_.empty() || is_free(type_));
    draft_->add_polygon({std::move(ring_)});
    if (!airway_.points.empty()) {
      draft_->attempt([&] { require_positive("its airway's width, V W=", airway_.width_m); });
      draft_->add_corridor(std::move(airway_));
    }
    return centre_;
  }

  /// Uncontrolled airspace, and regions that only say whom to call.
  static bool is_free(const std::string& kind) {
    return kind == "g" || kind == "fir" || kind == "fis" || kind == "uir";
  }

  void read_label(const Record& record) {
    Label& label = draft_->label;
    if (record.key == "ac") {
      class_ = lower_case(record.value);
    } else if (record.key == "ay") {
      type_ = lower_case(record.value);
      class_ = class_ == "unc" || class_ == "unclassified" ? type_ : class_;
    } else if (record.key == "an") {
      label.name = record.value;
    } else if (record.key == "ai") {
      label.identifier = record.value;
    } else if (record.key == "aa" && label.times.size() < 300) {
      label.times += (label.times.empty() ? "" : " and ") + excerpt(record.value);
    } else if (record.key == "ah") {
      upper_ = excerpt(record.value);
    } else if (record.key == "al") {
      label.floor = std::exchange(has_floor_, true) ? std::nullopt : openair_floor(record.value);
      lower_ = excerpt(record.value);
    } else if (record.key.size() != 2 ||
               record.key.find_first_of("ast") != 0) {  // Radio, pens and captions.
      refuse("'{}' is no OpenAir record", excerpt(record.key));
    }
  }

  void read_shape(const Record& record) {
    std::string_view rest = record.value;
    if (record.key == "v") {
      set_variable(record.value);
    } else if (record.key == "dp" || record.key == "dy") {
      const field::LatLon position = position_at(record.value);
      draft_->extend(record.key == "dp" ? ring_ : airway_.points, [&] { return position; });
    } else if (record.key == "dc") {
      double miles = 0;
      draft_->attempt([&] {
        miles =
            at_place(fmt::format("line {}", record.line), [&] { return number_at(record.value); });
      });
      draft_->add_circle(centre(), miles * nautical_mile_m);
    } else if (record.key == "da") {
      const double radius_m = number_at(next_word(rest, ",")) * nautical_mile_m;
      const double from = number_at(next_word(rest, ",")) * degree;
      const double to = number_at(rest.substr(rest.empty() ? 0 : 1)) * degree;
      add_arc({radius_m, from}, {radius_m, to});
    } else if (record.key == "db") {
      const std::size_t end = std::min(rest.find_first_of("EWew"), rest.size() - 1) + 1;
      const std::size_t comma = std::min(rest.find(',', end), rest.size());
      const Polar from = polar(position_at(rest.substr(0, comma)));
      add_arc(from, polar(position_at(rest.substr(std::min(comma + 1, rest.size())))));
    } else {
      refuse("'{}' is no OpenAir record", excerpt(record.key));
    }
  }

  void set_variable(std::string_view text) {
    const std::string name = lower_case(trimmed(next_word(text, "=")));
    const std::string_view value = trimmed(text.substr(text.empty() ? 0 : 1));
    if (name == "x") {
      centre_.reset();
      centre_ = position_at(value);
    } else if (name == "d" && (value == "+" || value == "-")) {
      clockwise_ = value == "+";
    } else if (name == "w") {
      airway_.width_m = number_at(value) * nautical_mile_m;
    } else if (name != "z") {
      refuse("'V {}={}' sets nothing that OpenAir knows", excerpt(name), excerpt(value));
    }
  }

  static double number_at(std::string_view text) {
    const std::optional<double> value = typed_number(text);
    if (!value) {
      refuse("'{}' is no number", excerpt(text));
    }
    return *value;
  }

  static field::LatLon position_at(std::string_view text) {
    const std::optional<field::LatLon> position = marked_position_in(text, nullptr);
    if (!position) {
      refuse("'{}' is no position, such as 53:24:25 N 010:25:10 E", excerpt(text));
    }
    return *position;
  }

  [[nodiscard]] field::LatLon centre() const {
    if (!centre_) {
      refuse("it has no centre, V X=");
    }
    return *centre_;
  }

  struct Polar {
    double radius_m;
    double bearing;
  };

  [[nodiscard]] Polar polar(field::LatLon position) const {
    const Eigen::Vector2d point = field::LocalFrame(centre()).to_metres(position);
    return {point.norm(), std::atan2(point.x(), point.y())};
  }

  /// Its chords stray by less than is added to every margin for rounding.
  void add_arc(const Polar& from, const Polar& to) {
    constexpr double stray_m = 0.02;
    constexpr double turn = 2 * std::numbers::pi;
    const double radius_m = std::max(from.radius_m, to.radius_m);
    require_between("its arc's radius in metres", radius_m, 1, 1e6);
    require_between("its arc's angle",
                    std::max(std::abs(from.bearing), std::abs(to.bearing)) / degree, 0, 720);
    const double sign = clockwise_ ? 1 : -1;
    const double part = std::fmod(sign * (to.bearing - from.bearing) + 4 * turn, turn);
    const double sweep = part < 1e-9 ? turn : part;
    const int steps = 1 + static_cast<int>(sweep / std::sqrt(8 * stray_m / radius_m));
    const field::LocalFrame about(centre());
    for (int step = 0; step <= steps; ++step) {
      const double share = 1.0 * step / steps;
      const double bearing = from.bearing + sign * sweep * share;
      draft_->extend(ring_, [&] {
        return about.to_lat_lon(std::lerp(from.radius_m, to.radius_m, share) *
                                Eigen::Vector2d(std::sin(bearing), std::cos(bearing)));
      });
    }
  }

  Draft* draft_;
  std::optional<field::LatLon> centre_;
  bool clockwise_ = true;
  bool has_floor_ = false;
  std::string class_;
  std::string type_;
  std::string lower_ = "the ground";
  std::string upper_ = "any height";
  field::Ring ring_;
  field::Line airway_;
};

}  // namespace swarmplan::detail
