#pragma once

#include <span>

#include "swarmplan/io/areas/feature_builder.hpp"
#include "swarmplan/io/text/position_columns.hpp"

namespace swarmplan::detail {

/// Outlines from a list of points: CSV, Mission Planner's `.poly`, or `lat lon` on each line.
class PointListReader {
 public:
  explicit PointListReader(std::string_view text)
      : rows_(read_table(text, limits::vertices, looks_like_a_point)) {
    const auto first = std::ranges::find_if(rows_, looks_like_a_point);
    if (first == rows_.end()) {
      refuse(
          "it is not GeoJSON, KML, KMZ, a .plan, a .waypoints file, or a list of latitudes and "
          "longitudes with both on each row");
    }
    // Whatever stands above the column titles is a heading, even if it has numbers in it.
    const auto head = std::span(rows_).first(std::min<std::size_t>(rows_.size(), 30));
    const auto titles = std::ranges::find_if(head, [](const TableRow& row) {
      return angle_columns(row).empty() && PositionColumns::titled_in(row);
    });
    if (titles != head.end()) {
      read_titled(*titles,
                  std::span(rows_).subspan(static_cast<std::size_t>(titles - head.begin()) + 1));
    } else {
      read_untitled(static_cast<std::size_t>(first - rows_.begin()));
    }
    for (io::Feature& feature : features) {
      feature.region.polygons.front().outer = tidy(feature.region.polygons.front().outer);
    }
  }

  io::Features features;

 private:
  static std::vector<std::size_t> angle_columns(const TableRow& row) {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (angle_in(row.cells[column])) {
        columns.push_back(column);
      }
    }
    return columns;
  }

  static bool looks_like_a_point(const TableRow& row) { return angle_columns(row).size() >= 2; }

  void read_titled(const TableRow& titles, std::span<const TableRow> rows) {
    const PositionColumns columns = PositionColumns::titled_in(titles).value_or(PositionColumns{});
    const auto group = std::ranges::find_if(titles.cells, [](const std::string& title) {
      const std::string words = title_words(title);
      return words == "area" || words == "zone" || words == "polygon" || words == "segment";
    });
    const auto names = std::ranges::find(titles.cells, "name", title_words);
    std::size_t name_column = static_cast<std::size_t>(group - titles.cells.begin());
    if (group == titles.cells.end() && names != titles.cells.end()) {
      // A column of names may name the points or the outlines; an outline has three points.
      const auto column = static_cast<std::size_t>(names - titles.cells.begin());
      if (rows.size() >= 3 && rows[0].cell(column) == rows[2].cell(column)) {
        name_column = column;
      }
    }
    for (const TableRow& row : rows) {
      if (row.cells == titles.cells) {
        continue;
      }
      if (angle_in(row.cell(titles.cells.size()))) {
        refuse(
            "line {} has more numbers than there are titles; are decimal commas parted by "
            "commas?",
            row.line);
      }
      add(row, columns, name_column < titles.cells.size() ? row.cell(name_column) : "");
    }
  }

  /// Without titles, latitude comes first. A whole number before it is a row number.
  void read_untitled(std::size_t first) {
    const auto rows = std::span(rows_).subspan(first);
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
            "line {} has several whole numbers, so its latitude and longitude are in doubt; add "
            "a row of titles, and use decimal points or semicolons",
            rows.front().line);
      }
    }
    const PositionColumns columns{numbers[0], numbers[1]};
    // A damaged first point must not pass for a heading.
    if (first > 0 && (angle_in(rows_[first - 1].cell(columns.lat)) ||
                      angle_in(rows_[first - 1].cell(columns.lon)))) {
      add(rows_[first - 1], columns, "");
    }
    for (const TableRow& row : rows) {
      add(row, columns, "");
    }
  }

  /// A ring ends where the name changes, or where it has come back to its first point.
  void add(const TableRow& row, const PositionColumns& columns, std::string_view name) {
    const field::LatLon position =
        at_place(fmt::format("line {}", row.line), [&] { return columns.read(row); });
    const auto ring = [&]() -> field::Ring& {
      return features.back().region.polygons.front().outer;
    };
    if (features.empty() || (!name.empty() && features.back().region.name != name) ||
        (ring().size() > 3 && ring().front() == ring().back() && position != ring().back())) {
      features.push_back({{std::string(name), {field::Polygon{}}}});
    }
    ring().push_back(position);
  }

  std::vector<TableRow> rows_;
};

}  // namespace swarmplan::detail
