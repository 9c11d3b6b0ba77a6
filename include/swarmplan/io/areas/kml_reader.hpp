#pragma once

#include <pugixml.hpp>

#include "swarmplan/io/areas/feature_builder.hpp"

namespace swarmplan::detail {

class KmlReader {
 public:
  /// `text` is UTF-8, whatever it declares.
  KmlReader(std::string_view text, io::Warnings& warnings) {
    pugi::xml_document document;
    const pugi::xml_parse_result result =
        document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result) {
      const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
      refuse("broken XML at line {}: {}", 1 + std::ranges::count(before, '\n'),
             result.description());
    }
    if (name_of(document.document_element()) == "gpx") {
      refuse("it is GPX, which has no areas; export it as KML or GeoJSON");
    }
    walk(document, nullptr, 0);
    if (linked_) {
      warnings.emplace_back("a KML file has network links, which are not followed");
    }
  }

  io::Features features;

 private:
  /// Without any namespace prefix.
  static std::string_view name_of(const pugi::xml_node& node) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1);
  }

  static pugi::xml_node child(const pugi::xml_node& parent, std::string_view name) {
    return parent.find_child([&](const pugi::xml_node& node) { return name_of(node) == name; });
  }

  /// All of it: a comment in the middle splits an element's text in two.
  static std::string text_of(const pugi::xml_node& element) {
    std::string text;
    for (const pugi::xml_node& part : element.children()) {
      text.append(part.value()).append(" ");
    }
    return text;
  }

  void walk(const pugi::xml_node& parent, FeatureBuilder* builder, std::size_t depth) {
    if (depth > limits::nesting) {
      refuse("it is nested deeper than the limit of {}", limits::nesting);
    }
    for (const pugi::xml_node& node : parent.children()) {
      const std::string_view name = name_of(node);
      linked_ = linked_ || name == "NetworkLink";
      if (name == "Placemark") {
        placemark_ = trimmed(text_of(child(node, "name")));
        FeatureBuilder placemark(placemark_);
        walk(node, &placemark, depth + 1);
        placemark.finish(features);
      } else if (builder != nullptr && name == "Polygon") {
        builder->add_polygon(rings_of(node));
      } else if (builder != nullptr && name == "LinearRing") {
        builder->add_polygon({ring_of(node)});
      } else if (builder != nullptr && name == "LineString") {
        builder->add_line(ring_of(node));
      } else {
        walk(node, builder, depth + 1);
      }
    }
  }

  std::vector<field::Ring> rings_of(const pugi::xml_node& polygon) {
    std::vector<field::Ring> rings{ring_of(child(child(polygon, "outerBoundaryIs"), "LinearRing"))};
    for (const pugi::xml_node& boundary : polygon.children()) {
      for (const pugi::xml_node& ring : boundary.children()) {
        if (name_of(boundary) == "innerBoundaryIs") {
          rings.push_back(ring_of(ring));
        }
      }
    }
    return rings;
  }

  /// Tuples are `lon,lat[,height]`, parted by blanks. Some programs put blanks at the commas too.
  field::Ring ring_of(const pugi::xml_node& line) {
    const std::string text = text_of(child(line, "coordinates"));
    field::Ring ring;
    std::string tuple;
    for (std::string_view rest = text;;) {
      const std::string_view word = next_word(rest, " \t\r\n");
      const bool goes_on =
          word.starts_with(',') || (tuple.ends_with(',') && std::ranges::count(tuple, ',') < 3);
      if (!tuple.empty() && (word.empty() || !goes_on)) {
        ring.push_back(position_of(tuple));
        tuple.clear();
      }
      if (word.empty()) {
        return ring;
      }
      tuple += word;
      if (tuple.size() > 200) {
        position_of(tuple);
      }
    }
  }

  field::LatLon position_of(std::string_view tuple) {
    vertices_.add();
    std::string_view rest = tuple;
    const auto lon = number_in(next_word(rest, ","));
    const auto lat = number_in(next_word(rest, ","));
    const std::string_view height = next_word(rest, ",");
    if (!lon || !lat || (!height.empty() && !number_in(height)) || rest.size() > 1 ||
        tuple.size() > 200) {
      refuse("placemark '{}' has the point '{}'; it must be longitude,latitude[,height]",
             excerpt(placemark_), excerpt(tuple));
    }
    const field::LatLon position{*lat, std::abs(*lon) <= 360 ? std::remainder(*lon, 360) : *lon};
    if (std::abs(position.lat) > 90 || std::abs(position.lon) > 180) {
      require_position(fmt::format("a point of placemark '{}'", excerpt(placemark_)), position);
    }
    return position;
  }

  std::string placemark_;
  VertexCount vertices_;
  bool linked_ = false;
};

}  // namespace swarmplan::detail
