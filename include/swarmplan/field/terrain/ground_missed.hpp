#pragma once

#include <Eigen/Geometry>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "swarmplan/field/geometry/ground_seen.hpp"
#include "swarmplan/field/terrain/relief.hpp"
#include "swarmplan/field/timing/time_flight.hpp"

namespace swarmplan::detail {

/// Over terrain, the ground that is within half a swath of some track and is still not seen: a
/// drone under its altitude sees less in proportion, and one far above it sees nothing.
class GroundMissed {
 public:
  GroundMissed(const Shape& target, const HeightGrid& ground, double swath_m)
      : target_(&target), ground_(&ground) {
    constexpr double most_samples = 2e6;
    for (const Segment& edge : target.edges()) {
      box_.extend(edge.from);
    }
    step_m_ = std::max(swath_m / 12, std::sqrt(box_.volume() / most_samples));
    size_ = (box_.sizes() / step_m_).array().floor().cast<int>() + 2;
    states_.resize(static_cast<std::size_t>(size_.prod()));
  }

  void add(const Polyline& track, const field::TrackHeights& flown, double swath_m) {
    for_each_near(track, flown, swath_m,
                  [](State& state, auto seen) { state = seen() ? State::seen : State::missed; });
  }

  /// Of the ground missed so far, what a track would see.
  double gain_m2(const Polyline& track, const field::TrackHeights& flown, double swath_m) {
    std::vector<State*> gained;
    for_each_near(track, flown, swath_m, [&](State& state, auto seen) {
      if (state == State::missed && seen()) {
        state = State::seen;
        gained.push_back(&state);
      }
    });
    std::ranges::for_each(gained, [](State* state) { *state = State::missed; });
    return static_cast<double>(gained.size()) * step_m_ * step_m_;
  }

  /// What any height could gain over a leg, at most.
  double missed_near_m2(const Segment& leg, double swath_m) {
    double square_metres = 0;
    for_each_near({leg.from, leg.to}, {1, {0, 0}}, swath_m, [&](State& state, auto) {
      square_metres += state == State::missed ? step_m_ * step_m_ : 0;
    });
    return square_metres;
  }

  /// Ground outside the target is of no account from now on.
  void forget_outside() {
    const auto lines = scan(target_->edges(), TurnedFrame(0), box_.min().y(), step_m_,
                            static_cast<std::size_t>(size_.y()));
    const auto columns = static_cast<std::size_t>(size_.x());
    for (std::size_t cell = 0; cell < states_.size(); ++cell) {
      const double x = box_.min().x() + step_m_ * static_cast<double>(cell % columns);
      const bool inside = std::ranges::any_of(
          lines[cell / columns], [&](const Span& span) { return x >= span.from && x <= span.to; });
      states_[cell] = inside ? states_[cell] : State::seen;
    }
  }

  [[nodiscard]] Shape shape() const {
    const auto columns = static_cast<std::size_t>(size_.x());
    return *target_ & shape_of_cells(
                          *target_, columns, static_cast<std::size_t>(size_.y()), 0.5001,
                          [&](std::size_t column, std::size_t row) {
                            return states_[row * columns + column] == State::missed;
                          },
                          [&](const Vec2& cell) { return point_of(cell); });
  }

 private:
  enum class State : std::uint8_t { far, missed, seen };

  [[nodiscard]] Vec2 point_of(const Vec2& cell) const { return box_.min() + step_m_ * cell; }

  /// Visits each unseen sample within half a swath, with a way to ask whether the track sees it.
  template <class Visit>
  void for_each_near(const Polyline& track, const field::TrackHeights& flown, double swath_m,
                     Visit visit) {
    for (std::size_t point = 1; point < std::min(track.size(), flown.heights_m.size()); ++point) {
      const Segment leg{track[point - 1], track[point]};
      const int pieces = 1 + static_cast<int>(leg.length() / (2 * swath_m));
      const auto height_m = [&](double share) {
        return std::lerp(flown.heights_m[point - 1], flown.heights_m[point], share);
      };
      for (int piece = 0; piece < pieces; ++piece) {
        const Span shares{1.0 * piece / pieces, (piece + 1.0) / pieces};
        visit_piece({leg.at(shares.from), leg.at(shares.to)},
                    {height_m(shares.from), height_m(shares.to)}, swath_m / 2, flown.altitude_m,
                    visit);
      }
    }
  }

  template <class Visit>
  void visit_piece(const Segment& leg, const Span& heights, double radius_m, double altitude_m,
                   Visit visit) {
    const Eigen::Array2i low =
        (((leg.from.cwiseMin(leg.to) - box_.min()).array() - radius_m) / step_m_)
            .ceil()
            .max(0)
            .min(1e9)
            .cast<int>();
    const Eigen::Array2i high =
        (((leg.from.cwiseMax(leg.to) - box_.min()).array() + radius_m) / step_m_)
            .floor()
            .max(-1)
            .min((size_ - 1).cast<double>())
            .cast<int>();
    for (int row = low.y(); row <= high.y(); ++row) {
      for (int column = low.x(); column <= high.x(); ++column) {
        State& state = states_[static_cast<std::size_t>(row) * static_cast<std::size_t>(size_.x()) +
                               static_cast<std::size_t>(column)];
        if (const Vec2 point = point_of(Vec2(column, row));
            state != State::seen && leg.distance_to(point) <= radius_m) {
          visit(state, [&] { return sees(leg, heights, radius_m, altitude_m, point); });
        }
      }
    }
  }

  /// From the leg's nearest point, or from a little before or after it.
  [[nodiscard]] bool sees(const Segment& leg, const Span& heights, double radius_m,
                          double altitude_m, const Vec2& point) const {
    const double ground_m = ground_->at(point);
    const double length_m = std::max(leg.length(), 1e-6);
    const double nearest_m = (leg.nearest_to(point) - leg.from).norm();
    return std::ranges::any_of(std::array{0.0, -0.3, 0.3, -0.7, 0.7}, [&](double shift) {
      const double share = std::clamp((nearest_m + shift * radius_m) / length_m, 0.0, 1.0);
      const double above = (std::lerp(heights.from, heights.to, share) - ground_m) / altitude_m;
      return above <= Sight::farthest &&
             (leg.at(share) - point).norm() <= radius_m * std::min(1.0, above);
    });
  }

  const Shape* target_;
  const HeightGrid* ground_;
  Eigen::AlignedBox2d box_;
  double step_m_ = 0;
  Eigen::Array2i size_;
  std::vector<State> states_;
};

}  // namespace swarmplan::detail
