#pragma once

#include <array>
#include <optional>

#include "swarmplan/io/fleet/fleet_json.hpp"
#include "swarmplan/io/text/position_columns.hpp"

namespace swarmplan::detail {

/// A fleet in a spreadsheet: a row of titles, in any order and case, and then a row per drone.
class FleetTable {
 public:
  FleetTable(const TableRow& titles, GridReader grid, io::Warnings& warnings)
      : grid_(grid), width_(titles.cells.size()), position_(PositionColumns::titled_in(titles)) {
    for (std::size_t column = 0; column < width_; ++column) {
      const bool positional = position_ && position_->has(column);
      if (!positional && !titles.cells[column].empty() && !claim(titles, column)) {
        warnings.push_back(fmt::format("the fleet's column '{}' is not known, and is ignored",
                                       excerpt(titles.cells[column])));
      }
    }
  }

  static bool are_titles(const TableRow& row) {
    return std::ranges::count_if(row.cells, [](const std::string& cell) {
             const std::string words = title_words(cell);
             const auto begins = [&](std::span<const char* const> titles) {
               return std::ranges::any_of(
                   titles, [&](const char* title) { return words.starts_with(title); });
             };
             return begins(time_titles) || begins(speed_titles) || begins(name_titles) ||
                    begins(launch_titles) ||
                    begins(std::array{"lat", "lon", "utm", "mgrs", "position"}) ||
                    std::ranges::any_of(own_figures, [&](const OwnFigure& figure) {
                      return begins(figure.titles);
                    });
           }) >= 2;
  }

  [[nodiscard]] field::Aircraft read(const TableRow& row, std::size_t index,
                                     io::FleetDefaults given) const {
    if (row.cells.size() > width_) {
      refuse("it has more cells than there are titles; is a comma in a value not quoted?");
    }
    const auto cell = [&](const std::optional<Column>& column) {
      return column ? row.cell(column->index) : "";
    };
    if (const std::string name = title_words(cell(name_)); name == "total" || name == "sum") {
      refuse("'{}' looks like a row of totals, not a drone; remove it", excerpt(cell(name_)));
    }
    if (time_ && !cell(time_).empty()) {
      given.flight_time_s = duration_in(cell(time_), time_->unit);
    }
    if (speed_ && !cell(speed_).empty()) {
      const auto speed_mps =
          quantity_in(cell(speed_), mps_per, speed_->unit.empty() ? "m/s" : speed_->unit);
      if (!speed_mps) {
        refuse("'{}' is no speed, such as 10, 10 m/s or 36 km/h", excerpt(cell(speed_)));
      }
      given.speed_mps = *speed_mps;
    }
    if (position_ && !position_->text_in(row).empty()) {
      given.launch = position_->read(row, grid_);
    } else if (!cell(launch_).empty()) {
      given.launch = typed_position_in(cell(launch_), grid_);
    }
    field::Aircraft craft{.name = std::string(cell(name_)), .type = std::string(cell(type_))};
    for (std::size_t own = 0; own < own_figures.size(); ++own) {
      if (const std::optional<Column>& column = own_.at(own); column && !cell(column).empty()) {
        craft.*own_figures.at(own).member =
            figure_in(cell(column), own_figures.at(own), column->unit);
      }
    }
    return aircraft_with(craft, index, given);
  }

 private:
  struct Column {
    std::size_t index;
    std::string unit;
  };
  static constexpr std::array time_titles{"flight time", "flighttime", "endurance"};
  static constexpr std::array speed_titles{"speed", "cruise speed", "airspeed"};
  static constexpr std::array name_titles{"name", "drone name", "drone", "callsign"};
  static constexpr std::array launch_titles{"launch point", "launch"};
  static constexpr std::array type_titles{"aircraft type", "aircraft", "type", "model",
                                          "autopilot"};

  static double figure_in(std::string_view cell, const OwnFigure& figure, std::string_view unit) {
    const auto value = quantity_in(cell, figure.per_unit, unit.empty() ? figure.unit : unit);
    if (!value) {
      refuse("'{}' is no {} in {}", excerpt(cell), figure.titles.front(), figure.unit);
    }
    return *value / figure.per_member;
  }

  /// What follows one of the titles at the start of a cell.
  static std::optional<std::string> unit_after(std::string_view cell,
                                               std::span<const char* const> titles) {
    const std::string words = title_words(cell);
    for (const std::string_view title : titles) {
      if (words.starts_with(title)) {
        return replaced(words.substr(title.size()), " ", "");
      }
    }
    return std::nullopt;
  }

  bool claim(const TableRow& titles, std::size_t index) {
    const std::string& cell = titles.cells[index];
    const auto claim_as = [&](std::optional<Column>& column, std::span<const char* const> names,
                              bool has_unit) {
      const auto unit = unit_after(cell, names);
      if (!unit || (!has_unit && !unit->empty())) {
        return false;
      }
      if (column) {
        refuse("line {}: the columns '{}' and '{}' have the same meaning; keep one", titles.line,
               excerpt(titles.cells[column->index]), excerpt(cell));
      }
      column = {index, *unit};
      return true;
    };
    if (claim_as(time_, time_titles, true) || claim_as(speed_, speed_titles, true) ||
        claim_as(name_, name_titles, false) || claim_as(launch_, launch_titles, false)) {
      return true;
    }
    if (!type_ && claim_as(type_, type_titles, false)) {
      return true;
    }
    for (std::size_t own = 0; own < own_figures.size(); ++own) {
      const OwnFigure& figure = own_figures.at(own);
      const auto unit = unit_after(cell, figure.titles);
      if (unit && (unit->empty() || figure.per_unit(*unit))) {
        return claim_as(own_.at(own), figure.titles, true);
      }
    }
    if (unit_after(cell, std::array{"lat", "lon", "launch lat", "launch lon"})) {
      refuse("line {}: there is a column '{}', but not one each for latitude and longitude",
             titles.line, excerpt(cell));
    }
    return false;
  }

  GridReader grid_;
  std::size_t width_;
  std::optional<PositionColumns> position_;
  std::optional<Column> name_;
  std::optional<Column> time_;
  std::optional<Column> speed_;
  std::optional<Column> launch_;
  std::optional<Column> type_;
  std::array<std::optional<Column>, own_figures.size()> own_;
};

inline std::vector<field::Aircraft> parse_fleet(std::string_view text,
                                                const io::FleetDefaults& defaults,
                                                io::Warnings& warnings, GridReader grid = nullptr) {
  if (const std::string_view content = trimmed(text); content.find_first_of("{[/") == 0) {
    Json json = parse_json(text, limits::drones + 1);
    resolve_typed_positions(json, grid);
    const JsonField root(json);
    require_format(root, "swarmplan.fleet", 2);
    return json.is_array() ? fleet_from(root, defaults) : fleet_from(root["drones"], defaults);
  }
  if (const auto format = trimmed(text).starts_with('<') ? "XML" : text_format_of(text)) {
    refuse_format(*format, "CSV or JSON");
  }
  const std::vector<TableRow> rows = read_table(text, limits::drones + 30, FleetTable::are_titles);
  const auto titles = std::ranges::find_if(rows, FleetTable::are_titles);
  if (titles == rows.end()) {
    refuse("it has no row of titles, such as: name, flight time (min), speed, latitude, longitude");
  }
  const FleetTable table(*titles, grid, warnings);
  std::vector<field::Aircraft> fleet;
  for (const TableRow& row : std::span(titles + 1, rows.end())) {
    if (row.cells != titles->cells) {
      fleet.push_back(at_place(fmt::format("line {}", row.line),
                               [&] { return table.read(row, fleet.size(), defaults); }));
    }
  }
  return fleet;
}

}  // namespace swarmplan::detail
