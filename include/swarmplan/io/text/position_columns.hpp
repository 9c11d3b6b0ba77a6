#pragma once

#include <optional>
#include <vector>

#include "swarmplan/io/text/positions.hpp"
#include "swarmplan/io/text/table.hpp"

namespace swarmplan::detail {

/// Which columns of a table hold a position.
struct PositionColumns {
  /// Latitude and longitude; or the parts of one typed position, such as zone, easting and
  /// northing.
  std::vector<std::size_t> columns{0, 1};
  bool typed = false;

  /// None unless the row has the titles. Two titles for one thing is an error.
  static std::optional<PositionColumns> titled_in(const TableRow& row) {
    const Titles titles(row);
    const auto lat = titles.only({"lat", "latitude", "breite", "breitengrad", "latitud"});
    const auto lon = titles.only(
        {"lon", "lng", "long", "longitude", "l\u00E4nge", "l\u00E4ngengrad", "longitud"});
    if (lat && lon && lat != lon) {
      return PositionColumns{{*lat, *lon}};
    }
    const auto north = titles.only({"y", "northing"});
    const auto east = titles.only({"x", "easting"});
    if (north && east && north != east) {
      const auto zone = titles.words[*east].ends_with("easting") ? titles.only({"zone"})
                                                                 : titles.only({"utm zone"});
      if (!zone) {
        return PositionColumns{{*north, *east}};
      }
      const auto band = titles.only({"band", "hemisphere"});
      return PositionColumns{band && band != zone ? std::vector{*zone, *band, *east, *north}
                                                  : std::vector{*zone, *east, *north},
                             true};
    }
    for (const char* title : {"mgrs", "usng", "utm", "position", "coordinates", "location"}) {
      if (const auto whole = std::ranges::find(titles.words, title); whole != titles.words.end()) {
        return PositionColumns{{static_cast<std::size_t>(whole - titles.words.begin())}, true};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool has(std::size_t column) const {
    return std::ranges::count(columns, column) > 0;
  }

  [[nodiscard]] std::string text_in(const TableRow& row) const {
    std::string text;
    for (const std::size_t column : columns) {
      text.append(row.cell(column)).append(" ");
    }
    return std::string(trimmed(text));
  }

  [[nodiscard]] field::LatLon read(const TableRow& row, GridReader grid) const {
    return typed ? typed_position_in(text_in(row), grid)
                 : position_in(row.cell(columns[0]), row.cell(columns[1]));
  }

 private:
  struct Titles {
    explicit Titles(const TableRow& titles) : row(&titles), words(titles.cells.size()) {
      std::ranges::transform(titles.cells, words.begin(), title_words);
    }

    [[nodiscard]] std::optional<std::size_t> only(
        std::initializer_list<std::string_view> titles) const {
      std::optional<std::size_t> found;
      for (std::size_t column = 0; column < words.size(); ++column) {
        if (std::ranges::any_of(
                titles, [&](std::string_view title) { return has_words(words[column], title); })) {
          if (found) {
            refuse("line {}: the columns '{}' and '{}' have the same meaning; keep one", row->line,
                   excerpt(row->cells[*found]), excerpt(row->cells[column]));
          }
          found = column;
        }
      }
      return found;
    }

    const TableRow* row;
    std::vector<std::string> words;
  };
};

}  // namespace swarmplan::detail
