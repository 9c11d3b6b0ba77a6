#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "swarmplan/field/geo.hpp"

namespace swarmplan::field {

/// Where the person may be, on a square grid.
struct ProbabilityMap {
  LatLon centre{};  ///< The grid's middle. Its rows run east in the `LocalFrame` of this point.
  double cell_m = 30;
  std::size_t columns = 0;
  std::vector<float>
      chances{};         ///< Of each cell, in any scale; row after row, from the south-west.
  double elsewhere = 0;  ///< Of being off the grid, in the same scale.

  [[nodiscard]] std::size_t rows() const { return columns == 0 ? 0 : chances.size() / columns; }

  /// The south-west corner, from the centre.
  [[nodiscard]] Eigen::Vector2d corner() const {
    return -cell_m / 2 * Eigen::Vector2d(static_cast<double>(columns), static_cast<double>(rows()));
  }

  /// Of the cell at so many metres from the centre; 0 off the grid.
  [[nodiscard]] float at(const Eigen::Vector2d& place) const {
    const Eigen::Vector2d cell = (place - corner()) / cell_m;
    const bool inside = cell.minCoeff() >= 0 && cell.x() < static_cast<double>(columns) &&
                        cell.y() < static_cast<double>(rows());
    return inside ? chances[static_cast<std::size_t>(cell.y()) * columns +
                            static_cast<std::size_t>(cell.x())]
                  : 0;
  }
};

/// A search that did not find the person.
struct EarlierSearch {
  std::string name{};
  std::vector<Line> tracks{};
  double detection = 1;  ///< The chance that a look finds someone within half a width of a track.
  /// Whether a track that comes back to a place looks at it again. That of a GPS receiver wanders,
  /// so it should not.
  bool counts_returns = false;
  std::vector<Polygon> hidden{};  ///< Ground beside the tracks that they did not see.
};

struct Sighting {
  LatLon position{};
  double radius_m = 100;  ///< If it was the person, they are now within this of there.
  double chance = 0.5;    ///< That it was.
  /// How many of a plan's `flown` tracks came before it. A replan sets this.
  std::size_t tracks_before = 0;
};

/// The chance of having found the person, against the time on a plan's timetable.
struct FindingCurve {
  double step_s = 10;
  std::vector<double> chances{};  ///< At 0, at `step_s`, and so on to the last landing.

  [[nodiscard]] double by(double time_s) const {
    if (chances.empty()) {
      return 0;
    }
    const double place = std::clamp(time_s / step_s, 0.0, static_cast<double>(chances.size() - 1));
    const auto before = static_cast<std::size_t>(place);
    return std::lerp(chances[before], chances[std::min(before + 1, chances.size() - 1)],
                     place - static_cast<double>(before));
  }
  [[nodiscard]] double in_all() const { return chances.empty() ? 0 : chances.back(); }
};

/// What a plan does for one of the survey's areas.
struct AreaOutlook {
  double probability = 0;        ///< That the person is there, when the plan begins.
  double detection = 0;          ///< That the plan finds them, if so.
  double overall_detection = 0;  ///< The same for the plan and all searches before it together.
  double probability_after = 0;  ///< That they are there, if the plan finds nobody.
};

/// How likely a plan is to find the person. All chances take it that nobody was found before.
struct Outlook {
  bool soonest = false;  ///< The plan was made for that objective, and so will its replans be.
  FindingCurve found{};
  FindingCurve found_by_coverage{};  ///< With `soonest`: by plain coverage with the same fleet.
  std::vector<AreaOutlook> areas{};
  ProbabilityMap before{};
  ProbabilityMap after{};  ///< If the plan finds nobody.
};

}  // namespace swarmplan::field
