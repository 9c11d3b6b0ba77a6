#pragma once

#include <span>

#include "swarmplan/io/areas/item_sink.hpp"
#include "swarmplan/io/text/position_columns.hpp"

namespace swarmplan::detail {

/// A list of points: CSV, Mission Planner's `.poly`, ArduPilot's `.fen`, or one position on each
/// line.
class PointListReader {
 public:
  /// `fen` says that the first row is ArduPilot's return point.
  static void read(std::string_view text, bool fen, GridReader grid, ItemSink& sink) {
    sink.format = "list of points";
    PointListReader reader(grid, sink);
    const std::vector<TableRow> rows = read_table(text, limits::vertices, [&](const TableRow& row) {
      return reader.looks_like_a_point(row);
    });
    const auto first = std::ranges::find_if(
        rows, [&](const TableRow& row) { return reader.looks_like_a_point(row); });
    // Whatever stands above the column titles is a heading, even if it has numbers in it.
    const auto head = std::span(rows).first(std::min<std::size_t>(rows.size(), 30));
    const auto titles = std::ranges::find_if(head, [](const TableRow& row) {
      return angle_columns(row).empty() && PositionColumns::titled_in(row);
    });
    if (titles != head.end()) {
      reader.read_titled(
          *titles, std::span(rows).subspan(static_cast<std::size_t>(titles - head.begin()) + 1));
    } else if (first != rows.end()) {
      reader.read_untitled(rows, static_cast<std::size_t>(first - rows.begin()));
      reader.take_return_point(fen, text.find_first_of(",;#") == std::string_view::npos);
    } else {
      refuse(
          "it is not GeoJSON, KML, KMZ, GPX, a Shapefile, a GeoPackage, ED-269, ED-318, OpenAir, a "
          ".plan, a .waypoints file, or a list with a position on each row");
    }
    reader.add_rings();
  }

 private:
  struct Point {
    field::LatLon position;
    std::string name;
  };

  PointListReader(GridReader grid, ItemSink& sink) : grid_(grid), sink_(&sink) {}

  static std::vector<std::size_t> angle_columns(const TableRow& row) {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (angle_in(row.cells[column])) {
        columns.push_back(column);
      }
    }
    return columns;
  }

  /// The longest run of a row's first cells that is a marked position.
  [[nodiscard]] std::optional<field::LatLon> marked_position_among(const TableRow& row) const {
    constexpr std::size_t most_cells = 10;
    const std::size_t cells = std::min(row.cells.size(), most_cells);
    const auto marked = [](const std::string& cell) { return !typed_number(cell); };
    for (std::size_t count = std::ranges::any_of(row.cells, marked) ? cells : 0; count > 0;
         --count) {
      for (std::size_t first = 0; first + count <= cells; ++first) {
        std::string text;
        for (const std::string& cell : std::span(row.cells).subspan(first, count)) {
          text.append(cell).append(" ");
        }
        if (const std::optional<field::LatLon> position = marked_position_in(text, grid_)) {
          return position;
        }
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool looks_like_a_point(const TableRow& row) const {
    try {
      return angle_columns(row).size() >= 2 || marked_position_among(row);
    } catch (const InputError&) {
      return true;  // Reading it will say what is wrong.
    }
  }

  /// A column of names may name the outlines or, if no two rows share one, the points.
  static std::size_t name_column_of(const TableRow& titles, const PositionColumns& columns,
                                    std::span<const TableRow> rows) {
    for (std::size_t column = 0; column < titles.cells.size(); ++column) {
      const std::string words = title_words(titles.cells[column]);
      if (!columns.has(column) &&
          (words == "area" || words == "zone" || words == "polygon" || words == "segment")) {
        return column;
      }
    }
    const auto names = static_cast<std::size_t>(
        std::ranges::find(titles.cells, "name", title_words) - titles.cells.begin());
    const bool shared =
        std::ranges::adjacent_find(rows, [&](const TableRow& row, const TableRow& next) {
          return !row.cell(names).empty() && row.cell(names) == next.cell(names);
        }) != rows.end();
    return names < titles.cells.size() && (shared || rows.size() < 3 || radius_column_of(titles))
               ? names
               : SIZE_MAX;
  }

  static std::optional<std::size_t> radius_column_of(const TableRow& titles) {
    const auto found = std::ranges::find_if(titles.cells, [](const std::string& title) {
      const std::string words = title_words(title);
      return has_words(words, "radius") || has_words(words, "diameter");
    });
    return found == titles.cells.end()
               ? std::nullopt
               : std::optional(static_cast<std::size_t>(found - titles.cells.begin()));
  }

  void read_titled(const TableRow& titles, std::span<const TableRow> rows) {
    const PositionColumns columns = PositionColumns::titled_in(titles).value_or(PositionColumns{});
    const std::size_t names = name_column_of(titles, columns, rows);
    const std::size_t radii = radius_column_of(titles).value_or(SIZE_MAX);
    for (const TableRow& row : rows) {
      if (row.cells == titles.cells) {
        continue;
      }
      if (angle_in(row.cell(titles.cells.size()))) {
        refuse(
            "line {} has more numbers than there are titles; are decimal commas parted by commas?",
            row.line);
      }
      const Point point{at_line(row, [&] { return columns.read(row, grid_); }),
                        std::string(row.cell(names))};
      if (row.cell(radii).empty()) {
        points_.push_back(point);
        continue;
      }
      sink_->feature([&](Draft& draft) {
        draft.label.name = point.name.empty() ? fmt::format("line {}", row.line) : point.name;
        for (std::size_t column = 0; column < titles.cells.size(); ++column) {
          draft.note_property(titles.cells[column], row.cell(column));
        }
        draft.add_line({point.position});
      });
    }
  }

  /// Without titles, latitude comes first. A whole number before it is a row number.
  void read_untitled(std::span<const TableRow> all, std::size_t first) {
    const auto rows = all.subspan(first);
    if (at_line(rows.front(), [&] { return marked_position_among(rows.front()); })) {
      read_marked(all, first);
      return;
    }
    std::vector<std::size_t> numbers = angle_columns(rows.front());
    const auto whole = [&](std::size_t column) {
      return std::ranges::all_of(rows, [&](const TableRow& row) {
        return row.cell(column).find_first_not_of("-0123456789") == std::string_view::npos;
      });
    };
    if (numbers.size() > 2 && whole(numbers[0])) {
      numbers.erase(numbers.begin());
      if (whole(numbers[0]) || whole(numbers[1])) {
        refuse(
            "line {} has several whole numbers, so its latitude and longitude are in doubt; add a "
            "row of titles or compass letters, and use decimal points or semicolons",
            rows.front().line);
      }
    }
    if (numbers.size() > 3 && !typed_number(rows.front().cell(numbers[0])) &&
        whole_degrees(rows.front().cell(numbers[0]))) {
      refuse("line {} seems to be in degrees and minutes, but is no position", rows.front().line);
    }
    const PositionColumns columns{{numbers[0], numbers[1]}};
    // A damaged first point must not pass for a heading.
    const bool damaged = first > 0 && (angle_in(all[first - 1].cell(numbers[0])) ||
                                       angle_in(all[first - 1].cell(numbers[1])));
    for (const TableRow& row : all.subspan(first - (damaged ? 1 : 0))) {
      points_.push_back({at_line(row, [&] { return columns.read(row, grid_); }), ""});
    }
  }

  static bool whole_degrees(std::string_view cell) {
    return numbers_in(cell) == 1 && cell.find_first_of(".,") == std::string_view::npos;
  }

  void read_marked(std::span<const TableRow> all, std::size_t first) {
    const auto digits_in = [](const TableRow& row) {
      std::ptrdiff_t count = 0;
      for (const std::string& cell : row.cells) {
        count += std::ranges::count_if(cell, [](char byte) { return byte >= '0' && byte <= '9'; });
      }
      return count;
    };
    const bool damaged = first > 0 && 3 * digits_in(all[first - 1]) > 2 * digits_in(all[first]);
    for (const TableRow& row : all.subspan(first - (damaged ? 1 : 0))) {
      points_.push_back({at_line(row, [&] { return position_among_marked(row); }), ""});
    }
  }

  /// A row of plain degrees may stand among marked ones. The first two cells of a mistyped marked
  /// row must not pass for one.
  [[nodiscard]] field::LatLon position_among_marked(const TableRow& row) const {
    if (const std::optional<field::LatLon> marked = marked_position_among(row)) {
      return *marked;
    }
    const auto is_decimal = [&](std::size_t column) {
      return typed_number(row.cell(column)) && !whole_degrees(row.cell(column));
    };
    if (row.cells.size() > 2 && !(is_decimal(0) && is_decimal(1))) {
      refuse("it is no position, as those round it are");
    }
    return PositionColumns{{0, 1}, row.cells.size() < 2}.read(row, grid_);
  }

  template <class Work>
  static auto at_line(const TableRow& row, Work work) -> decltype(work()) {
    return at_place(fmt::format("line {}", row.line), work);
  }

  /// Without the name `.fen`, it shows in the shape: a bare list, closed from its second point,
  /// round its first.
  void take_return_point(bool fen, bool bare) {
    if (points_.size() < 4) {
      return;
    }
    const field::LatLon first = points_.front().position;
    const bool closed_from_second =
        points_[1].position == points_.back().position && first != points_[1].position;
    bool inside = false;
    for (std::size_t next = 2; next < points_.size(); ++next) {
      const field::LatLon from = points_[next - 1].position;
      const field::LatLon to = points_[next].position;
      inside = inside != ((from.lat > first.lat) != (to.lat > first.lat) &&
                          first.lon < std::lerp(from.lon, to.lon,
                                                (first.lat - from.lat) / (to.lat - from.lat)));
    }
    if ((fen && first != points_.back().position) || (bare && closed_from_second && inside)) {
      sink_->format = "ArduPilot fence";
      sink_->feature([&](Draft& draft) {
        draft.label = {"return point", Label::Purpose::mission};
        draft.add_line({first});
      });
      points_.erase(points_.begin());
    }
  }

  /// A ring ends where the name changes, or where it has come back to its first point.
  void add_rings() {
    for (auto point = points_.begin(); point != points_.end();) {
      sink_->feature([&](Draft& draft) {
        draft.label.name = point->name;
        field::Ring ring;
        const auto ends = [&] {
          return (!point->name.empty() && point->name != draft.label.name) ||
                 (ring.size() > 3 && ring.front() == ring.back() && point->position != ring.back());
        };
        for (; point != points_.end() && !ends(); ++point) {
          ring.push_back(point->position);
        }
        draft.add_point_list(std::move(ring));
      });
    }
  }

  GridReader grid_;
  ItemSink* sink_;
  std::vector<Point> points_;
};

}  // namespace swarmplan::detail
