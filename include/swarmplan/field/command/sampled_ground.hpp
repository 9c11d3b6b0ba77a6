#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "swarmplan/field/command/flown_tracks.hpp"
#include "swarmplan/field/geometry/lattice.hpp"
#include "swarmplan/field/lanes/lane.hpp"
#include "swarmplan/field/terrain/voids.hpp"

namespace swarmplan::detail {

/// Which sample points of the ground have been seen. Ground that is seen twice counts once. A copy
/// is cheap, and can be marked with what is only planned.
class SampledGround {
 public:
  SampledGround(const Shape& target, const field::Survey& survey, const field::LocalFrame& frame) {
    constexpr double most_samples = 1e6;
    auto samples = std::make_shared<Samples>(Samples{Lattice(
        target, std::min(std::sqrt(target.area() / 2e4),
                         std::max(survey.swath_m / 10, std::sqrt(target.area() / most_samples))))});
    std::optional<HeightGrid> ground;
    if (survey.terrain) {
      ground.emplace(with_small_voids_filled(*survey.terrain), frame);
    }
    samples->lattice.for_each([&](std::size_t /*sample*/, const Vec2& point) {
      samples->points.push_back(at_height(point, ground ? ground->at(point) : 0));
    });
    states_.resize(samples->points.size());
    samples_ = std::move(samples);
  }

  [[nodiscard]] double share_seen() const {
    const auto seen = std::ranges::count(states_, State::seen);
    const auto wanted = seen + std::ranges::count(states_, State::unseen);
    return wanted == 0 ? 0 : static_cast<double>(seen) / static_cast<double>(wanted);
  }

  /// By the height at which the leg was flown.
  void look(const Sight& sight, const Vec3& from, const Vec3& to) {
    const Segment leg{ground_under(from), ground_under(to)};
    samples_->lattice.for_each_near(leg, sight.swath_m / 2, [&](std::size_t sample) {
      if (states_[sample] == State::unseen) {
        const Vec3& point = samples_->points[sample];
        const double share = leg.share_nearest(ground_under(point));
        const double above_m = std::lerp(from.z(), to.z(), share) - point.z();
        const double reach_m = sight.swath_m / 2 * (above_m + height_error_m) / sight.altitude_m;
        const bool seen =
            above_m <= sight.highest_m && (leg.at(share) - ground_under(point)).norm() <= reach_m;
        states_[sample] = seen ? State::seen : State::unseen;
      }
    });
  }

  /// With the whole swath.
  void sweep(std::span<const Vec2> track, double swath_m) {
    for (std::size_t point = 1; point < track.size(); ++point) {
      samples_->lattice.for_each_near(
          {track[point - 1], track[point]}, swath_m / 2,
          [&](std::size_t sample) { states_[sample] = std::max(states_[sample], State::seen); });
    }
  }
  void sweep(const Lanes& lanes) {
    for (const Lane& lane : lanes) {
      sweep(std::array{lane.from, lane.to}, lane.swath_m);
    }
  }

  void leave_out(const Shape& ground) {
    samples_->lattice.for_each_in(ground,
                                  [&](std::size_t sample) { states_[sample] = State::left_out; });
  }

  /// The stretches of the lanes that have more than a hairline unseen beside them. They are swept.
  Lanes take_missed(const Lanes& lanes) {
    constexpr double least_swaths_squared = 0.06;
    Lanes missed;
    for (const Lane& lane : lanes) {
      Lanes pieces = cut_lanes({lane}, lane.swath_m / 2);
      std::erase_if(pieces, [&](const Lane& piece) {
        return unseen_m2(piece) < least_swaths_squared * lane.swath_m * lane.swath_m;
      });
      pieces = join_lanes(pieces);
      sweep(pieces);
      append(missed, pieces);
    }
    return missed;
  }

 private:
  enum class State : std::uint8_t { unseen, seen, left_out };

  struct Samples {
    Lattice lattice;
    std::vector<Vec3> points{};
  };

  [[nodiscard]] double unseen_m2(const Lane& lane) const {
    double count = 0;
    samples_->lattice.for_each_near(lane, lane.swath_m / 2, [&](std::size_t sample) {
      count += states_[sample] == State::unseen ? 1 : 0;
    });
    return count * samples_->lattice.sample_m2();
  }

  std::shared_ptr<const Samples> samples_;
  std::vector<State> states_;
};

}  // namespace swarmplan::detail
