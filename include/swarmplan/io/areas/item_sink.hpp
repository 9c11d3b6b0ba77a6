#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/io/areas/item.hpp"
#include "swarmplan/io/text/quantities.hpp"
#include "swarmplan/model/limits.hpp"

// The only way from a reader to a survey. Each feature that a reader begins here comes out as at
// least one item, whatever it then adds, leaves out or throws.

namespace swarmplan::detail {

/// Counts what a file holds as it is read, so that one with too much is refused early.
class Tally {
 public:
  explicit Tally(std::size_t most_vertices) : most_vertices_(most_vertices) {}

  void add_vertex() {
    if (++vertices_ > most_vertices_) {
      refuse("it has more vertices than the limit of {}", most_vertices_);
    }
  }

  /// Runs `work`, and returns its complaint, if any. A limit is the whole file's fault, and so are
  /// many faults.
  template <class Work>
  std::string fault_of(Work work) {
    constexpr std::size_t most_faults = 1000;
    try {
      work();
      return "";
    } catch (const InputError& error) {
      if (vertices_ > most_vertices_ || ++faults_ > most_faults) {
        throw;
      }
      return error.what();
    }
  }

 private:
  std::size_t most_vertices_;
  std::size_t vertices_ = 0;
  std::size_t faults_ = 0;
};

/// The radius that a property or a column gives, if its title is such as `radius`, `Radius (ft)` or
/// `diameter_m`.
inline std::optional<double> radius_in(std::string_view title, std::string_view value) {
  const std::string words = title_words(title);
  const bool across = has_words(words, "diameter");
  if ((!across && !has_words(words, "radius")) || trimmed(value).empty()) {
    return std::nullopt;
  }
  const std::string_view last = std::string_view(words).substr(words.rfind(' ') + 1);
  const std::optional<double> metres =
      quantity_in(value, metres_per, last == "radius" || last == "diameter" ? "m" : last);
  if (!metres) {
    refuse("its {} is '{}'; it must be a length, such as 50m or 150ft", excerpt(title),
           excerpt(value));
  }
  return across ? *metres / 2 : *metres;
}

/// One feature, as it is read.
class Draft {
 public:
  explicit Draft(Tally& tally) : tally_(&tally) {}

  Label label;

  /// A fault in `work` damages the feature, but the rest can still be read, to show where it lies.
  template <class Work>
  void attempt(Work work) {
    const std::string fault = tally_->fault_of(work);
    fault_ = fault_.empty() ? fault : fault_;
  }

  /// Adds the position that `read` returns to a ring.
  template <class Read>
  void extend(field::Ring& ring, Read read) {
    tally_->add_vertex();
    attempt([&] { ring.push_back(read()); });
  }

  /// Any property may be the radius of the feature's points, its unit, or how likely an area is.
  void note_property(std::string_view title, std::string_view value) {
    const std::string words = title_words(title);
    if (words == "radius unit" || words == "radius units" || words == "radius uom") {
      unit_ = trimmed(value);
    } else if (has_words(words, "radius") || has_words(words, "diameter")) {
      radii_.emplace_back(title, value);
    } else if (words == "probability" || words == "probabilit" || words == "poa" ||
               words == "poc") {
      label.probability = trimmed(value);  // A Shapefile keeps ten letters of a title.
    } else if (words == "priority") {
      label.priority = trimmed(value);
    }
  }

  /// The outer ring, then the holes. One too short to enclose anything is a line or a point.
  void add_polygon(std::vector<field::Ring> rings) {
    std::ranges::transform(rings, rings.begin(), tidy);
    if (!rings.empty() && rings.front().size() >= 3) {
      outlines_.polygons.push_back({rings.front(), {rings.begin() + 1, rings.end()}});
      return;
    }
    for (field::Ring& ring : rings) {
      ring.size() >= 3 ? add_polygon({std::move(ring)}) : add_line(std::move(ring));
    }
  }

  /// People draw areas as closed lines, too.
  void add_line(field::Ring points) {
    constexpr double same_degrees = 1e-6;
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (points.size() <= 1) {
      add_points(points);
    } else if (std::abs(points.front().lat - points.back().lat) < same_degrees &&
               std::abs(points.front().lon - points.back().lon) < same_degrees &&
               can_be_closed({points})) {
      add_point_list(std::move(points));
    } else {
      lines_.lines.push_back({std::move(points)});
    }
  }

  /// In a format that does not tell an outline from a line.
  void add_point_list(field::Ring points) {
    if (can_be_closed({points})) {
      outlines_.polygons.push_back({tidy(points)});
      as_drawn_.push_back({std::move(points)});
    } else {
      add_line(std::move(points));
    }
  }

  void add_points(std::span<const field::LatLon> points) {
    points_.insert(points_.end(), points.begin(), points.end());
  }

  void add_circle(field::LatLon centre, double radius_m) {
    constexpr double half_the_globe_m = 2e7;
    attempt([&] { require_between("its radius", radius_m, 0.01, half_the_globe_m); });
    circles_.circles.push_back({centre, radius_m});
  }

  void add_corridor(field::Line line) { corridors_.lines.push_back(std::move(line)); }

  /// For a part that is of no shape that we read.
  void cannot_read(std::string why) { unread_ = std::move(why); }

 private:
  friend class ItemSink;

  /// Of several, the largest.
  void give_points_their_radius() {
    double radius_m = 0;
    for (const auto& radius : points_.empty() ? decltype(radii_){} : radii_) {
      attempt([&] {
        const double metres = radius_in(radius.first + " " + unit_, radius.second).value_or(0);
        require_non_negative("its radius", metres);
        radius_m = std::max(radius_m, metres);
      });
    }
    for (const field::LatLon point : radius_m > 0 ? std::exchange(points_, {}) : field::Ring{}) {
      add_circle(point, radius_m);
    }
  }

  [[nodiscard]] bool points_are_captions() const {
    Span lats;
    Span lons;
    for (const field::Region* region : {&outlines_, &lines_}) {
      for_each_position(*region, [&](field::LatLon position) {
        lats.include(position.lat);
        lons.include(position.lon);
      });
    }
    return points_.size() == 1 && points_[0].lat >= lats.from && points_[0].lat <= lats.to &&
           points_[0].lon >= lons.from && points_[0].lon <= lons.to;
  }

  void finish(std::vector<FileItem>& items) {
    using Kind = FileItem::Kind;
    give_points_their_radius();
    field::Region points;
    for (const field::LatLon point : points_) {
      points.lines.push_back({{point}});
    }
    const std::size_t before = items.size();
    const auto add = [&](Kind kind, field::Region region, const std::string& fault = "") {
      const bool any = !region.polygons.empty() || !region.circles.empty() ||
                       !region.lines.empty() || !fault.empty();
      if (any) {
        region.name = label.name;
        items.push_back({kind, label, std::move(region), {}, fault});
      }
      return any;
    };
    if (!fault_.empty()) {
      field::Region known{
          .polygons = outlines_.polygons, .circles = circles_.circles, .lines = points.lines};
      std::ranges::copy(lines_.lines, std::back_inserter(known.lines));
      std::ranges::copy(corridors_.lines, std::back_inserter(known.lines));
      add(Kind::damaged, known, fault_);
      return;
    }
    const bool captions = points_are_captions();
    add(Kind::open_line, std::move(lines_));
    if (const bool all_lines = as_drawn_.size() == outlines_.polygons.size();
        add(Kind::outline, std::move(outlines_)) && all_lines) {
      items.back().as_drawn = std::move(as_drawn_);
    }
    add(Kind::circle, std::move(circles_));
    add(Kind::corridor, std::move(corridors_));
    if (add(Kind::point, std::move(points)) && captions) {
      items.back().label.purpose = Label::Purpose::caption;
    }
    add(Kind::shapeless, {},
        unread_.empty() && items.size() == before ? "it has no shape" : unread_);
  }

  Tally* tally_;
  field::Region outlines_;
  field::Region lines_;
  field::Region circles_;
  field::Region corridors_;
  field::Ring points_;
  std::vector<field::Line> as_drawn_;
  std::vector<std::pair<std::string, std::string>> radii_;  ///< Titles and values.
  std::string unit_;
  std::string fault_;
  std::string unread_;
};

class ItemSink {
 public:
  ItemSink(std::size_t bytes, std::size_t vertices, io::Warnings& notes)
      : most_bytes(bytes), most_vertices(vertices), warnings(&notes), tally_(vertices) {}

  std::size_t most_bytes;  ///< Of a file, and of all that an archive unpacks to.
  std::size_t most_vertices;
  io::Warnings* warnings;
  std::string format;
  bool has_layers = false;

  /// Calls `read` with a new draft.
  template <class Read>
  void feature(Read read) {
    if (items_.size() >= limits::vertices) {
      refuse("it has more features than the limit of {}", limits::vertices);
    }
    Draft draft(tally_);
    if (std::string fault = tally_.fault_of([&] { read(draft); }); fault.empty()) {
      draft.finish(items_);
    } else {  // The part that was not read may be anywhere.
      items_.push_back(
          {FileItem::Kind::damaged, draft.label, {draft.label.name}, {}, std::move(fault)});
    }
  }

  /// The same for one that its file gives a purpose but no name. It is called such as "fence 2".
  template <class Read>
  void numbered(std::string_view noun, Label::Purpose purpose, Read read) {
    feature([&](Draft& draft) {
      draft.label = {fmt::format("{} {}", noun, items_.size() + 1), purpose};
      read(draft);
    });
  }

  void unreadable(std::string name, std::string why) {
    feature([&](Draft& draft) {
      draft.label.name = std::move(name);
      draft.cannot_read(std::move(why));
    });
  }

  Contents finish() && {
    Contents contents{format, {}, has_layers};
    std::vector<FileItem> others;
    for (FileItem& item : items_) {
      const bool first = is_outline(item) || (item.kind == FileItem::Kind::circle &&
                                              item.label.purpose != Label::Purpose::unstated);
      (first ? contents.items : others).push_back(std::move(item));
    }
    std::ranges::move(others, std::back_inserter(contents.items));
    return contents;
  }

 private:
  Tally tally_;
  std::vector<FileItem> items_;
};

/// A mission's items that have no place have zeros in its stead.
inline void extend_route(field::Ring& route, field::LatLon position) {
  if (position != field::LatLon{} && std::abs(position.lat) <= 90 &&
      std::abs(position.lon) <= 180) {
    route.push_back(position);
  }
}

inline void add_route(const field::Ring& route, ItemSink& sink) {
  if (!route.empty()) {
    sink.numbered("mission", Label::Purpose::mission, [&](Draft& draft) { draft.add_line(route); });
  }
}

}  // namespace swarmplan::detail
