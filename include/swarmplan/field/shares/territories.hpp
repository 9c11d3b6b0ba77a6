#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "swarmplan/field/shares/routing.hpp"
#include "swarmplan/mission/sorties.hpp"
#include "swarmplan/model/sort.hpp"

namespace swarmplan::detail {

/// Along the lanes, as most of their length runs.
inline TurnedFrame frame_along(const Lanes& lanes) {
  constexpr double parallel = 1e-3;
  constexpr std::size_t most_tried = 20;
  Lanes longest = lanes;
  sort_by(longest, [](const Lane& lane) { return -lane.length(); });
  longest.resize(std::min(longest.size(), most_tried), lanes.front());
  sort_by(longest, [&](const Lane& candidate) {
    double metres = 0;
    for (const Lane& lane : lanes) {
      metres -= std::abs(cross(candidate.heading(), lane.heading())) < parallel ? lane.length() : 0;
    }
    return metres;
  });
  return TurnedFrame(std::atan2(longest.front().heading().y(), longest.front().heading().x()));
}

/// Row after row, to and fro.
inline Lanes in_rows(Lanes lanes, const TurnedFrame& frame, double swath_m) {
  const auto middle = [&](const Lane& lane) { return frame.into(lane.at(0.5)); };
  sort_by(lanes, [&](const Lane& lane) { return middle(lane).y(); });
  Lanes ordered;
  double way = 1;
  for (auto first = lanes.begin(); first != lanes.end(); way = -way) {
    const double row_y = middle(*first).y();
    const auto last = std::find_if(first, lanes.end(), [&](const Lane& lane) {
      return middle(lane).y() > row_y + swath_m / 2;
    });
    Lanes row(first, last);
    sort_by(row, [&](const Lane& lane) { return way * middle(lane).x(); });
    for (const Lane& lane : row) {
      ordered.push_back(way * frame.along.dot(lane.heading()) < 0 ? lane.over(lane.reversed())
                                                                  : lane);
    }
    first = last;
  }
  return ordered;
}

/// Shares, and their lanes as a problem in which each is kept to a strip of its own.
struct Territories {
  Shares shares;
  Routing routing;
  Vec2 across;
  std::vector<Span> strips;  ///< By drone.

  /// The overlap leaves the search room to even the strips out.
  void confine(double overlap_m) {
    for (std::size_t share = 0; share < shares.size(); ++share) {
      const Span& strip = strips[shares[share].drone];
      routing.problem.graph.flyers[share].territory = {
          across, {strip.from - overlap_m, strip.to + overlap_m}};
    }
  }
};

/// Cuts the lanes of some shares into strips that take about equally long. None if they do not fit
/// the batteries.
inline std::optional<Territories> territories_for(const Site& site, Shares shares) {
  Lanes lanes;
  std::erase_if(shares, [](const Share& share) { return share.lanes.empty(); });
  for (const Share& share : shares) {
    append(lanes, share.lanes);
  }
  if (lanes.empty()) {
    return std::nullopt;
  }
  const TurnedFrame frame = frame_along(lanes);
  // Each drone gets the side that it was mostly on.
  std::vector<double> sums(site.drones.size());
  std::vector<double> counts(site.drones.size());
  for (Share& share : shares) {
    for (const Lane& lane : std::exchange(share.lanes, {})) {
      sums[share.drone] += frame.into(lane.at(0.5)).y();
      ++counts[share.drone];
    }
  }
  sort_by(shares, [&](const Share& share) { return sums[share.drone] / counts[share.drone]; });

  Routing routing(site, shares, in_rows(lanes, frame, site.swaths_m().front()));
  std::vector<NodeId> order;
  for (NodeId node = 0; node < 2 * lanes.size(); node += 2) {
    order.push_back(node);
  }
  routing.visits = split_tour(routing.problem, order);
  if (!routing.assign(routing.visits, shares).empty()) {
    return std::nullopt;
  }
  std::vector<Span> strips(site.drones.size());
  for (const Share& share : shares) {
    for (const Lane& lane : share.lanes) {
      strips[share.drone].include(frame.into(lane.at(0.5)).y());
    }
  }
  return Territories{std::move(shares), std::move(routing), frame.out_of({0, 1}), strips};
}

}  // namespace swarmplan::detail
