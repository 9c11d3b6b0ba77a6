#pragma once

#include <vector>

#include "swarmplan/io/areas/item_sink.hpp"
#include "swarmplan/io/areas/xml.hpp"
#include "swarmplan/io/text/other_formats.hpp"

namespace swarmplan::detail {

class KmlReader {
 public:
  /// `read_too` are the other files of its archive, which its links may name.
  static void read(const pugi::xml_document& document, ItemSink& sink,
                   const std::vector<std::string>& read_too = {}) {
    KmlReader reader(sink, read_too);
    reader.walk(document, 0);
    const std::string_view root = name_of(document.document_element());
    if (!reader.any_ && root != "kml") {
      const std::string kind =
          root == "FeatureCollection" ? "GML" : fmt::format("XML of the kind '{}'", excerpt(root));
      refuse_format(root.starts_with("AIXM") ? "AIXM" : kind, "KML, GeoJSON or GPX");
    }
  }

 private:
  KmlReader(ItemSink& sink, const std::vector<std::string>& read_too)
      : sink_(&sink), read_too_(&read_too) {}

  static void require_shallow(std::size_t depth) {
    if (depth > limits::nesting) {
      refuse("it is nested deeper than the limit of {}", limits::nesting);
    }
  }

  static std::string title_of(const pugi::xml_node& node) {
    return std::string(trimmed(text_of(child_of(node, "name"))));
  }

  void walk(const pugi::xml_node& parent, std::size_t depth) {
    require_shallow(depth);
    for (const pugi::xml_node& node : parent.children()) {
      const std::string_view name = name_of(node);
      if (name == "Placemark" || is_geometry(name)) {
        any_ = true;
        sink_->feature([&](Draft& draft) {
          draft.label = {.name = title_of(node),
                         .layer = name_of(parent) == "Folder" ? title_of(parent) : ""};
          read_part(node, draft, depth + 1);
        });
      } else if (name == "NetworkLink" && !links_within(node)) {
        sink_->unreadable(title_of(node), "it is a network link, which is not followed");
      } else if (name == "GroundOverlay") {
        sink_->unreadable(title_of(node), "it is a picture; draw its outline");
      } else if (name != "PhotoOverlay") {
        walk(node, depth + 1);
      }
    }
  }

  [[nodiscard]] bool links_within(const pugi::xml_node& link) const {
    const std::string target = text_of(child_of(child_of(link, "Link"), "href"));
    return std::ranges::count(*read_too_, trimmed(target)) > 0;
  }

  static bool is_geometry(std::string_view name) {
    return name == "Polygon" || name == "LinearRing" || name == "LineString" || name == "Point" ||
           name == "Track";
  }

  static void read_part(const pugi::xml_node& node, Draft& draft, std::size_t depth) {
    require_shallow(depth);
    const std::string_view name = name_of(node);
    if (name == "Polygon") {
      read_polygon(node, draft);
    } else if (name == "LinearRing") {
      draft.add_polygon({ring_of(node, draft)});
    } else if (name == "LineString") {
      draft.add_line(ring_of(node, draft));
    } else if (name == "Point") {
      draft.add_points(ring_of(node, draft));
    } else if (name == "Track") {
      read_track(node, draft);
    } else if (name == "Model") {
      draft.cannot_read("it is a 3-D model, whose size is not in the file; draw its outline");
    } else if (name == "Data" || name == "SimpleData") {
      draft.note_property(node.attribute("name").value(),
                          text_of(name == "Data" ? child_of(node, "value") : node));
    } else if (name == "coordinates") {
      draft.cannot_read("it has coordinates in a shape that KML does not know");
    } else {
      for (const pugi::xml_node& part : node.children()) {
        read_part(part, draft, depth + 1);
      }
    }
  }

  /// Some programs write several outer rings; the holes are then the first one's.
  static void read_polygon(const pugi::xml_node& polygon, Draft& draft) {
    std::vector<field::Ring> rings(1);
    for (const pugi::xml_node& boundary : polygon.children()) {
      const std::string_view name = name_of(boundary);
      if (name == "LinearRing" || name == "coordinates") {
        draft.add_polygon({ring_of(name == "LinearRing" ? boundary : polygon, draft)});
      }
      for (const pugi::xml_node& ring : boundary.children()) {
        if (name == "innerBoundaryIs") {
          rings.push_back(ring_of(ring, draft));
        } else if (name == "outerBoundaryIs" && rings.front().empty()) {
          rings.front() = ring_of(ring, draft);
        } else if (name == "outerBoundaryIs") {
          draft.add_polygon({ring_of(ring, draft)});
        }
      }
    }
    draft.add_polygon(std::move(rings));
  }

  static void read_track(const pugi::xml_node& track, Draft& draft) {
    field::Ring line;
    for (const pugi::xml_node& node : track.children()) {
      if (const std::string text = text_of(node);
          name_of(node) == "coord" && !trimmed(text).empty()) {
        draft.extend(line, [&] { return position_of(trimmed(text), " \t"); });
      }
    }
    draft.add_line(std::move(line));
  }

  /// Tuples are `lon,lat[,height]`, parted by blanks. Some programs put blanks at the commas too.
  static field::Ring ring_of(const pugi::xml_node& line, Draft& draft) {
    const std::string text = text_of(child_of(line, "coordinates"));
    field::Ring ring;
    std::string tuple;
    for (std::string_view rest = text;;) {
      const std::string_view word = next_word(rest, " \t\r\n");
      const bool goes_on =
          tuple.size() <= longest_tuple &&
          (word.starts_with(',') || (tuple.ends_with(',') && std::ranges::count(tuple, ',') < 3));
      if (!tuple.empty() && (word.empty() || !goes_on)) {
        draft.extend(ring, [&] { return position_of(tuple, ","); });
        tuple.clear();
      }
      if (word.empty()) {
        return ring;
      }
      tuple += word;
    }
  }

  static field::LatLon position_of(std::string_view tuple, std::string_view separators) {
    std::string_view rest = tuple;
    const auto lon = number_in(next_word(rest, separators));
    const auto lat = number_in(next_word(rest, separators));
    const std::string_view height = next_word(rest, separators);
    if (!lon || !lat || (!height.empty() && !number_in(height)) || rest.size() > 1 ||
        tuple.size() > longest_tuple) {
      refuse("it has the point '{}'; it must be longitude,latitude[,height]", excerpt(tuple));
    }
    const field::LatLon position{*lat, std::abs(*lon) <= 360 ? std::remainder(*lon, 360) : *lon};
    require_position("a point", position);
    return position;
  }

  static constexpr std::size_t longest_tuple = 200;

  ItemSink* sink_;
  const std::vector<std::string>* read_too_;
  bool any_ = false;
};

}  // namespace swarmplan::detail
