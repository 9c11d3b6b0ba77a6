#pragma once

#include <algorithm>
#include <numbers>
#include <vector>

#include "swarmplan/field/geometry/scanline.hpp"
#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/terrain/hills.hpp"
#include "swarmplan/field/timing/performance.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Parallel lanes over one piece of ground.
struct Sweep {
  double angle = 0;
  Lanes lanes{};
  double estimate_s = 0;  ///< To fly them, by a rough rule that serves to rank sweeps.
};

/// Lays sweeps over one connected piece of ground.
class Sweeper {
 public:
  Sweeper(const Shape& ground, double swath_m, const Performance& drone,
          const Hills* hills = nullptr)
      : hills_(hills),
        edges_(ground.simplified(swath_m / 200).edges()),
        swath_m_(swath_m),
        drone_(drone) {}

  /// The most promising sweeps, best first.
  [[nodiscard]] std::vector<Sweep> best(std::size_t count) const {
    std::vector<Sweep> sweeps;
    const auto keep_best = [&] {
      sort_by(sweeps, &Sweep::estimate_s);
      sweeps.resize(std::min(sweeps.size(), count));
    };
    for (const double angle : angles()) {
      for (const double shift : {0.5, 0.0, 1.0}) {
        sweeps.push_back(lay(angle, shift));
      }
      keep_best();
    }
    return sweeps;
  }

 private:
  static constexpr std::size_t lines_per_band = 8;

  /// Ground within one band that a single lane can see: its extent along and across.
  struct Patch {
    Span along;
    Span across;
    double area_m2 = 0;
  };

  /// Those of the longest edges, and a fan between them.
  [[nodiscard]] std::vector<double> angles() const {
    constexpr double half_turn = std::numbers::pi;
    std::vector<Segment> longest = edges_;
    sort_by(longest, [](const Segment& edge) { return -edge.length(); });
    longest.resize(std::min<std::size_t>(longest.size(), 16));
    std::vector<double> found;
    const auto add = [&](double angle, double least_gap) {
      if (std::ranges::none_of(found, [&](double other) {
            return std::abs(std::remainder(angle - other, half_turn)) < least_gap;
          })) {
        found.push_back(angle);
      }
    };
    for (const Segment& edge : longest) {
      add(std::atan2(edge.heading().y(), edge.heading().x()), 0.005);
    }
    for (int step = 0; step < 45; ++step) {
      add(half_turn * step / 45, 0.03);
    }
    return found;
  }

  /// The bands are wider in all than the ground; `shift` says how much of the excess goes first.
  [[nodiscard]] Sweep lay(double angle, double shift) const {
    const TurnedFrame frame(angle);
    const Span extent = extent_across(edges_, frame);
    const double bands = std::max(1.0, std::ceil(extent.length() / swath_m_ - 0.002));
    const double band_m = std::min(swath_m_, extent.length());
    const double first_y = extent.from - shift * (bands * band_m - extent.length());
    const double step = band_m / lines_per_band;
    const auto lines = scan(edges_, frame, first_y + step / 2, step,
                            static_cast<std::size_t>(bands) * lines_per_band);
    Sweep sweep{.angle = angle};
    for (std::size_t line = 0; line < lines.size(); line += lines_per_band) {
      const double low_y = first_y + step * static_cast<double>(line);
      for (const Patch& patch :
           patches(std::span(lines).subspan(line, lines_per_band), low_y, step)) {
        add_lane(sweep, frame, patch, low_y + band_m / 2, step);
      }
    }
    return sweep;
  }

  static std::vector<Patch> patches(std::span<const std::vector<Span>> lines, double low_y,
                                    double step) {
    std::vector<Patch> strips;
    for (std::size_t line = 0; line < lines.size(); ++line) {
      const double y = low_y + step * static_cast<double>(line);
      for (const Span& span : lines[line]) {
        strips.push_back({span, {y, y + step}, span.length() * step});
      }
    }
    sort_by(strips, [](const Patch& strip) { return strip.along.from; });
    std::vector<Patch> merged;
    for (const Patch& strip : strips) {
      if (merged.empty() || strip.along.from > merged.back().along.to) {
        merged.push_back(strip);
      } else {
        merged.back().along.include(strip.along.to);
        merged.back().across.include(strip.across.from);
        merged.back().across.include(strip.across.to);
        merged.back().area_m2 += strip.area_m2;
      }
    }
    return merged;
  }

  /// A lane keeps to the middle of its band, unless that would put it off the ground.
  void add_lane(Sweep& sweep, const TurnedFrame& frame, const Patch& patch, double middle_y,
                double step) const {
    const double y =
        std::clamp(middle_y, patch.across.from + 0.49 * step, patch.across.to - 0.49 * step);
    const double padding = std::max(0.0, shortest_lane_m - patch.along.length());
    const Lane lane{{frame.out_of({patch.along.from - padding, y}),
                     frame.out_of({patch.along.to + padding, y})},
                    swath_m_};
    sweep.lanes.push_back(lane);
    const double pace_spm =
        (1 / drone_.ground_speed_mps(frame.along) + 1 / drone_.ground_speed_mps(-frame.along)) / 2;
    // Ends are trimmed later, which takes a lane about half way to the length that its area needs.
    const double length_m =
        (lane.length() + std::min(lane.length(), 2 * patch.area_m2 / swath_m_)) / 2;
    sweep.estimate_s += length_m * pace_spm + 0.5 * swath_m_ / drone_.speed_mps +
                        1.4 * drone_.full_turn_s() +
                        (hills_ != nullptr ? hills_->rough.extra_s(drone_, lane) : 0);
  }

  const Hills* hills_;
  std::vector<Segment> edges_;
  double swath_m_;
  Performance drone_;
};

}  // namespace swarmplan::detail
