#include <bit>

#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/lemon_matcher.hpp"
#include "swarmplan/matching/blossom.hpp"
#include "swarmplan/matching/wattenhofer.hpp"
#include "swarmplan/planners/christofides_tour.hpp"

namespace swarmplan::test {
namespace {

/// By turns: the four layouts, a non-metric matrix, and one of few values (many ties).
Eigen::MatrixXd matching_instance(std::size_t kind, std::size_t count, Random& random) {
  if (kind % 6 < layouts.size()) {
    Points points = make_points(layouts[kind % 6], 2 * count, random);
    random.shuffle(points);
    points.resize(count);
    return distance_matrix(points);
  }
  const auto size = static_cast<Eigen::Index>(count);
  Eigen::MatrixXd costs(size, size);
  for (double& cost : costs.reshaped()) {
    cost = random.below(kind % 6 == 4 ? 100000 : 12);
  }
  return costs + costs.transpose();
}

double cheapest_pairing(const Eigen::MatrixXd& costs, unsigned left) {
  if (left == 0) {
    return 0;
  }
  const int first = std::countr_zero(left);
  const unsigned rest = left & (left - 1);
  double best = detail::infinity;
  for (unsigned others = rest; others != 0; others &= others - 1) {
    const int second = std::countr_zero(others);
    const unsigned partner = 1U << static_cast<unsigned>(second);
    best = std::min(best, costs(first, second) + cheapest_pairing(costs, rest ^ partner));
  }
  return best;
}

template <Matcher M>
double cost_by(const M& matcher, const Eigen::MatrixXd& costs) {
  const Matching matching = matcher(costs);
  detail::require_perfect(matching, static_cast<std::size_t>(costs.rows()));
  return matching_cost(costs, matching);
}

TEST_CASE("The blossom matcher equals brute force") {
  Random random(3);
  for (std::size_t trial = 0; trial < 600; ++trial) {
    const std::size_t count = 2 * std::size_t{random.below(7)};
    const Eigen::MatrixXd costs = matching_instance(trial, count, random);
    REQUIRE(cost_by(BlossomMatcher{}, costs) ==
            Approx(cheapest_pairing(costs, (1U << count) - 1)).epsilon(1e-12));
  }
}

TEST_CASE("The blossom matcher equals LEMON") {
  Random random(4);
  for (std::size_t trial = 0; trial < 3000; ++trial) {
    const std::size_t count = 10 + 2 * std::size_t{random.below(trial % 101 == 0 ? 150 : 30)};
    const Eigen::MatrixXd costs = matching_instance(trial, count, random);
    CAPTURE(trial, count);
    REQUIRE(cost_by(BlossomMatcher{}, costs) ==
            Approx(cost_by(LemonMatcher{}, costs)).epsilon(1e-11));
  }
}

TEST_CASE("The blossom matcher does not depend on the unit of cost") {
  Random random(5);
  const Eigen::MatrixXd costs = matching_instance(0, 60, random);
  for (const double unit : {1e-200, 1e-9, 1e12, 1e200}) {
    CHECK(BlossomMatcher{}(costs * unit) == BlossomMatcher{}(costs));
  }
}

TEST_CASE("The Wattenhofer matcher is perfect, and within its ratio on metric costs") {
  Random random(6);
  for (std::size_t trial = 0; trial < 600; ++trial) {
    const std::size_t count = 2 + 2 * std::size_t{random.below(40)};
    const Eigen::MatrixXd costs = matching_instance(trial, count, random);
    const double optimum = cost_by(BlossomMatcher{}, costs);
    const double found = cost_by(WattenhoferMatcher{}, costs);
    REQUIRE(found >= optimum - 1e-6);
    if (trial % 6 < layouts.size()) {
      REQUIRE(found <= WattenhoferMatcher::ratio(count) * optimum + 1e-6);
    }
  }
}

TEST_CASE("Two odd components join by a path across an even one") {
  // Three, two and three points on a line. Joining the triples directly would leave the pair
  // matched to itself, at a cost of 1 + 1 + 1 + 19.
  const Eigen::MatrixXd costs =
      distance_matrix({{0, 0}, {1, 0}, {2, 0}, {11, 0}, {12, 0}, {21, 0}, {22, 0}, {23, 0}});
  CHECK(cost_by(WattenhoferMatcher{}, costs) == 20);
}

TEST_CASE("Matchers refuse an odd size and a bad cost") {
  CHECK_THAT(refusal([] { return BlossomMatcher{}(Eigen::MatrixXd::Zero(3, 3)); }), says("3 x 3"));
  const Eigen::MatrixXd costs{{0, NAN}, {NAN, 0}};
  CHECK_THAT(refusal([&] { return WattenhoferMatcher{}(costs); }), says("costs(1, 0) is nan"));
}

}  // namespace
}  // namespace swarmplan::test
