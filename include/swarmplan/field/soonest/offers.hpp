#pragma once

#include <algorithm>
#include <vector>

#include "swarmplan/field/soonest/batteries.hpp"
#include "swarmplan/field/soonest/ridges.hpp"
#include "swarmplan/field/soonest/tuning.hpp"

namespace swarmplan::detail {

/// Lays the patterns that may suit a belief, each cut to pieces where it is worth flying.
class Offers {
 public:
  Offers(const Site& site, const BeliefGrid& belief, const Shares& batteries, double horizon_s)
      : site_(&site),
        batteries_(&batteries),
        promise_(site, belief, batteries, horizon_s),
        swath_m_(site.swaths_m().front()),
        range_m_(range_m(site, batteries, horizon_s)),
        points_(promise_.best_points(tuning::pursuit::offered * seen_m2())) {
    const double ground_m =
        std::min(range_m_, static_cast<double>(points_.size()) * promise_.cell_m() *
                               promise_.cell_m() / swath_m_);
    piece_m_ = std::max({tuning::pursuit::shortest_piece * swath_m_,
                         tuning::pursuit::offered * ground_m / tuning::pursuit::pieces,
                         3 * shortest_lane_m});
    if (!points_.empty()) {
      least_promise_ = tuning::pursuit::least_promise * promise_.at(points_[points_.size() / 2]);
    }
  }

  [[nodiscard]] double piece_m() const { return piece_m_; }

  [[nodiscard]] std::vector<Pattern> patterns() const {
    std::vector<Pattern> all;
    if (promise_.empty()) {
      return all;
    }
    std::vector<double> swaths_m;
    for (const Share& share : *batteries_) {
      if (!share.swaps_battery || swaths_m.empty()) {
        swaths_m.push_back(share.swath_m);
      }
    }
    for (const double share : {0.15, 0.5, 0.03}) {
      all.push_back(lay_spiral(spiral_round(centre_of_best(share), swaths_m)));
    }
    if (const std::optional<field::LatLon>& last_seen = site_->survey().last_seen) {
      all.push_back(lay_spiral(spiral_round(site_->frame().to_metres(*last_seen), swaths_m)));
    }
    for (const double share : {0.2, 0.6, 1.0}) {
      const Shape core = promise_.best_ground(site_->visible, share * seen_m2()) & site_->visible;
      all.push_back(
          lay_contours(core, tuning::pursuit::offered * std::min(seen_m2(), site_->visible.area()),
                       swath_m_, swaths_m.size()));
    }
    for (int sweep = 0; sweep < tuning::pursuit::sweeps; ++sweep) {
      all.push_back(
          lay_sweep(points_, std::numbers::pi * sweep / tuning::pursuit::sweeps, swath_m_));
    }
    std::ranges::transform(all, all.begin(),
                           [&](const Pattern& pattern) { return best_of(pattern); });
    return all;
  }

  [[nodiscard]] Lanes ridges() const {
    Lanes lanes;
    for (const Lanes& ridge : RidgeTracer(promise_, swath_m_).trace(points_)) {
      append(lanes, cut_lanes(clip_lanes(site_->airspace(), join_lanes(ridge)), piece_m_));
    }
    lanes.resize(std::min(lanes.size(), static_cast<std::size_t>(tuning::pursuit::pieces / 2)));
    return lanes;
  }

 private:
  [[nodiscard]] double seen_m2() const { return range_m_ * swath_m_; }

  [[nodiscard]] Vec2 centre_of_best(double share) const {
    const std::size_t count =
        1 + static_cast<std::size_t>(share * static_cast<double>(points_.size() - 1));
    return std::accumulate(points_.begin(), points_.begin() + static_cast<std::ptrdiff_t>(count),
                           Vec2(Vec2::Zero())) /
           static_cast<double>(count);
  }

  /// With as many sides as a flight's file has room for.
  [[nodiscard]] Spiral spiral_round(const Vec2& centre, const std::vector<double>& swaths_m) const {
    constexpr int most_sides = 32;
    constexpr int least_sides = 4;
    const field::Survey& survey = site_->survey();
    const Share& first = batteries_->front();
    const double speed_mps = site_->drones[first.drone].performance.speed_mps;
    const auto arms = static_cast<double>(swaths_m.size());
    const double turns =
        std::sqrt(first.budget_s * speed_mps / (std::numbers::pi * arms * swath_m_));
    // In wind, each leg has its own speed; and over terrain, heights between its ends.
    const double waypoints =
        static_cast<double>(std::min(most_mission_items / (survey.model.wind.calm() ? 1 : 2),
                                     survey.most_waypoints.value_or(SIZE_MAX))) /
        (survey.terrain ? 2 : 1);
    const double sides =
        std::min<double>(most_sides, tuning::pursuit::spiral_file_share * waypoints / turns);
    double radius_m = 0;
    for (const Vec2& point : points_) {
      radius_m = std::max(radius_m, (point - centre).norm());
    }
    return {centre, std::min(radius_m, 4 * std::sqrt(seen_m2())), swaths_m,
            std::max(least_sides, 4 * static_cast<int>(sides / 4)),
            tuning::pursuit::least_side_s * speed_mps};
  }

  /// Its most promising pieces, somewhat more than the fleet can fly. Where one pass may miss, a
  /// second over likely ground competes with a first elsewhere.
  [[nodiscard]] Pattern best_of(const Pattern& pattern) const {
    constexpr int most_passes = 6;
    struct Piece {
      Lane lane;
      std::size_t strand;
      double promise;
    };
    std::vector<Piece> pieces;
    for (std::size_t strand = 0; strand < pattern.size(); ++strand) {
      for (const Lane& lane : cut_lanes(clip_lanes(site_->airspace(), pattern[strand]), piece_m_)) {
        if (const double promise = promise_.mean_along(lane); promise > least_promise_) {
          pieces.push_back({lane, strand, promise});
        }
      }
    }
    const std::size_t first_pass = pieces.size();
    for (std::size_t index = 0; index < std::min(pieces.size(), (most_passes - 1) * first_pass);
         ++index) {
      Piece again = pieces[index];
      again.promise *= 1 - site_->survey().detection;
      if (again.promise > least_promise_) {
        pieces.push_back(again);
      }
    }
    std::vector<Piece> ranked = pieces;
    sort_by(ranked, [](const Piece& piece) { return -piece.promise; });
    double least = 0;
    double left_m = tuning::pursuit::offered * range_m_;
    for (auto piece = ranked.begin(); piece != ranked.end() && left_m > 0; ++piece) {
      left_m -= piece->lane.length();
      least = piece->promise;
    }
    Pattern best(pattern.size());
    for (const Piece& piece : pieces) {
      if (piece.promise >= least) {
        best[piece.strand].push_back(piece.lane);
      }
    }
    return best;
  }

  const Site* site_;
  const Shares* batteries_;
  PromiseMap promise_;
  double swath_m_;
  double range_m_;
  Polyline points_;  ///< Where lanes are wanted, the best first.
  double piece_m_ = 0;
  double least_promise_ = 0;
};

}  // namespace swarmplan::detail
