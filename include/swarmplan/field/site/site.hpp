#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "swarmplan/field/site/free_space.hpp"
#include "swarmplan/field/timing/performance.hpp"

namespace swarmplan::detail {

/// A drone as the stages know it.
struct SiteDrone {
  enum class Role : std::uint8_t {
    searches,
    comes_home,
    absent  ///< It gets no flight.
  };

  static constexpr double over_spot_m = 2;

  Role role = Role::absent;
  Performance performance{};
  double altitude_m = 0;
  double swath_m = 0;
  Anchor home{};
  std::optional<Anchor> in_the_air{};
  double height_m = 0;        ///< Now, above the ground under it, if it is in the air.
  std::string predicament{};  ///< Why it has no safe way home, if so.
  Sight
      sight{};  ///< Its swath is less than its camera's where the ceiling leaves no room for that.
  double under_m = 0;  ///< The ground under it, if it is in the air.
};

/// The first stage's value: the ground to see, the space to fly in, and each drone's place in it.
/// It is built once, and the later values refer to it.
struct Site {
  Start start;  ///< In its survey, each drone's launch point is its spot.
  std::shared_ptr<const Ground> ground;
  std::shared_ptr<const FreeSpace> free;
  std::vector<SiteDrone> drones{};
  Shape reachable{};  ///< The parts of the free space that a searching drone is in.
  Shape visible{};    ///< What can be seen of the target from there.
  Warnings warnings{};

  [[nodiscard]] const field::Survey& survey() const { return start.survey; }
  [[nodiscard]] const field::LocalFrame& frame() const { return ground->projection.frame; }
  [[nodiscard]] const Hills* hills() const { return ground->hills.get(); }
  [[nodiscard]] const Airspace& airspace() const { return *free->airspace; }
  [[nodiscard]] const std::string& name_of(std::size_t drone) const {
    return survey().fleet[drone].name;
  }

  [[nodiscard]] std::vector<std::size_t> searchers() const {
    std::vector<std::size_t> found;
    for (std::size_t drone = 0; drone < drones.size(); ++drone) {
      if (drones[drone].role == SiteDrone::Role::searches) {
        found.push_back(drone);
      }
    }
    return found;
  }

  /// Of the searching drones, in rising order; the survey's if there is none.
  [[nodiscard]] std::vector<double> swaths_m() const {
    std::vector<double> found;
    for (const std::size_t drone : searchers()) {
      found.push_back(drones[drone].swath_m);
    }
    std::sort(found.begin(), found.end());
    return found.empty() ? std::vector{survey().swath_m} : found;
  }
};

using SitePointer = std::shared_ptr<const Site>;

}  // namespace swarmplan::detail
