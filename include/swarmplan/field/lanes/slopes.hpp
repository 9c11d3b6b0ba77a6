#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <tuple>
#include <vector>

#include "swarmplan/field/geometry/strip.hpp"
#include "swarmplan/field/terrain/rough_ground.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Cuts ground into slopes, each of which is best swept in a direction of its own: along its
/// contours, unless its shape makes that cost more in turns than it saves in climbing.
class SlopeCutter {
 public:
  SlopeCutter(const Shape& ground, double swath_m, const Performance& drone,
              const RoughGround& rough)
      : ground_(ground),
        swath_m_(swath_m),
        turn_s_(0.8 * swath_m / drone.speed_mps + 1.4 * drone.full_turn_s()) {
    constexpr double most_plots = 1500;
    constexpr double half_run_m = 150;
    const double side_m = std::max(swath_m, std::sqrt(ground.area() / most_plots));
    for (const Vec2& point : lattice_in(ground.edges(), side_m)) {
      Plot& plot = plots_.emplace_back(Plot{point});
      for (std::size_t way = 0; way < ways; ++way) {
        const TurnedFrame frame = frame_of(way);
        const double run_s = rough.extra_s(
            drone, Segment{point - half_run_m * frame.along, point + half_run_m * frame.along});
        plot.hills_s.at(way) = run_s / (2 * half_run_m) * side_m * side_m / swath_m;
        plot.across_m.at(way) = frame.into(point).y();
      }
    }
  }

  /// A cut is made if it saves more than `cut_s`, perhaps together with further ones.
  [[nodiscard]] std::vector<Shape> slopes(double cut_s) const {
    constexpr int most_depth = 5;
    Plots all;
    for (const Plot& plot : plots_) {
      all.push_back(&plot);
    }
    return divide(ground_, all, most_depth, cut_s).shapes;
  }

 private:
  static constexpr std::size_t ways = 18;

  /// A square of the ground. By way: what the hills add to sweeping it, and its place across the
  /// lanes.
  struct Plot {
    Vec2 point;
    std::array<double, ways> hills_s{};
    std::array<double, ways> across_m{};
  };
  using Plots = std::vector<const Plot*>;

  struct Division {
    double seconds;
    std::vector<Shape> shapes;
  };

  static TurnedFrame frame_of(std::size_t way) {
    return TurnedFrame(std::numbers::pi * static_cast<double>(way) / ways);
  }

  /// For each count of the first plots, the least that hills and turns add to one sweep of them.
  template <class Iterator>
  [[nodiscard]] std::vector<double> sweeps_s(Iterator first, const Iterator& last) const {
    std::array<double, ways> hills_s{};
    std::array<Span, ways> extents{};
    std::vector<double> least_s{0};
    for (; first != last; ++first) {
      least_s.push_back(infinity);
      for (std::size_t way = 0; way < ways; ++way) {
        hills_s[way] += (*first)->hills_s[way];
        extents[way].include((*first)->across_m[way]);
        least_s.back() = std::min(
            least_s.back(), hills_s[way] + (1.5 + extents[way].length() / swath_m_) * turn_s_);
      }
    }
    return least_s;
  }

  [[nodiscard]] Division divide(const Shape& shape, Plots plots, int depth, double cut_s) const {
    constexpr std::size_t fewest_plots = 8;
    Division whole{sweeps_s(plots.begin(), plots.end()).back(), {shape}};
    const std::size_t least = std::max(fewest_plots, plots.size() / 12);
    if (depth == 0 || plots.size() < 2 * least || whole.seconds < 4 * cut_s) {
      return whole;
    }
    std::tuple best(infinity, std::size_t{0}, 0.0);
    for (std::size_t way = 0; way < ways; ++way) {
      sort_by(plots, [&](const Plot* plot) { return plot->across_m[way]; });
      const std::vector<double> before_s = sweeps_s(plots.begin(), plots.end());
      const std::vector<double> after_s = sweeps_s(plots.rbegin(), plots.rend());
      for (std::size_t count = least; count + least <= plots.size(); ++count) {
        const Span gap{plots[count - 1]->across_m[way], plots[count]->across_m[way]};
        if (gap.length() > 1e-3) {
          best = std::min(best, {before_s[count] + after_s[plots.size() - count], way,
                                 (gap.from + gap.to) / 2});
        }
      }
    }
    const auto [seconds, way, cut_m] = best;
    if (seconds == infinity) {
      return whole;
    }
    std::array<Plots, 2> sides;
    for (const Plot* plot : plots) {
      sides.at(plot->across_m[way] < cut_m ? 0 : 1).push_back(plot);
    }
    Division parts =
        divide(strip_of(shape, frame_of(way), -far_m, cut_m), sides[0], depth - 1, cut_s);
    const Division rest =
        divide(strip_of(shape, frame_of(way), cut_m, far_m), sides[1], depth - 1, cut_s);
    parts.seconds += rest.seconds + cut_s;
    parts.shapes.insert(parts.shapes.end(), rest.shapes.begin(), rest.shapes.end());
    return parts.seconds < whole.seconds ? parts : whole;
  }

  Shape ground_;
  double swath_m_;
  double turn_s_;
  std::vector<Plot> plots_;
};

}  // namespace swarmplan::detail
