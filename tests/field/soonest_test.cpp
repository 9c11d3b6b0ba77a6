#include "support/catch.hpp"
#include "support/replan_chain.hpp"
#include "swarmplan/field/geometry/projector.hpp"
#include "swarmplan/field/soonest/look_ledger.hpp"
#include "swarmplan/field/soonest/patterns.hpp"

namespace swarmplan::test {
namespace {

detail::BeliefGrid even_belief(double half_m, double step_m) {
  const detail::Shape square = detail::Shape().polygon(
      {{-half_m, -half_m}, {half_m, -half_m}, {half_m, half_m}, {-half_m, half_m}});
  detail::BeliefGrid belief{std::make_shared<const detail::Lattice>(square, step_m)};
  belief.chances.assign(belief.lattice->size(), 1);
  belief.normalise();
  return belief;
}

TEST_CASE("A leg looks at the samples that come into its view, and at no others") {
  Random random(31);
  const detail::BeliefGrid belief = even_belief(100, 7);
  for (int trial = 0; trial < 40; ++trial) {
    const detail::Segment leg{point_within(random, 150), point_within(random, 150)};
    const double radius_m = random.between(5, 60);
    std::vector<std::size_t> expected;
    belief.lattice->for_each([&](std::size_t sample, const Eigen::Vector2d& point) {
      if (leg.distance_to(point) < radius_m && (point - leg.from).norm() > radius_m) {
        expected.push_back(sample);
      }
    });
    std::vector<std::size_t> found;
    belief.lattice->for_each_entering(leg, radius_m,
                                      [&](std::size_t sample) { found.push_back(sample); });
    REQUIRE(found == expected);
  }
}

TEST_CASE("The ledger prices a look as flying all looks in their order would") {
  const double detection = GENERATE(1.0, 0.4);
  Random random(32);
  const detail::BeliefGrid belief = even_belief(100, 7);
  using Look = detail::LookLedger::Look;
  const auto earliness = [&](std::vector<Look> looks) {
    detail::sort_by(looks, [](const Look& look) { return -look.lead_s; });
    detail::BeliefGrid left = belief;
    double sum = 0;
    for (const Look& look : looks) {
      sum += look.lead_s * left.look_along(look.leg, look.swath_m, detection);
    }
    return sum;
  };
  for (int trial = 0; trial < 30; ++trial) {
    detail::LookLedger ledger(belief, detection);
    std::vector<Look> looks;
    while (looks.size() < 4) {
      looks.push_back({{point_within(random, 100), point_within(random, 100)},
                       80,
                       static_cast<float>(random.between(1, 100))});
      ledger.add(looks.back());
    }
    const double with_all = earliness(looks);
    const Look last = looks.back();
    looks.pop_back();
    ledger.remove(last);
    REQUIRE(ledger.worth_of(last) == Approx(with_all - earliness(looks)).margin(1e-3));
  }
}

TEST_CASE("The arms of a spiral leave no gap, and hardly overlap") {
  const std::vector<double> swaths_m = GENERATE(std::vector{40.0}, std::vector{40.0, 25.0, 60.0});
  detail::BeliefGrid left = even_belief(600, 6);
  double swept_m2 = 0;
  for (const detail::Lanes& arm : detail::lay_spiral({{0, 0}, 500, swaths_m, 16, 80})) {
    for (const detail::Lane& lane : arm) {
      left.look_along(lane, lane.swath_m, 1);
      swept_m2 += lane.length() * lane.swath_m;
    }
  }
  const detail::Shape disc = detail::Shape().point({0, 0}).widened(400);
  CHECK(left.within(disc) < 0.03 * disc.area() / (1200 * 1200));
  CHECK((1 - left.inside()) * 1200 * 1200 > 0.97 * swept_m2);
}

TEST_CASE("Plans for the soonest find keep every rule, through events and sightings") {
  std::size_t plans = 0;
  // The last has a contour that GEOS cannot offset with sharp corners.
  for (const std::uint64_t seed : {0U, 1U, 2U, 3U, 4U, 5U, 500396U}) {
    ReplanChain chain(seed, seed % 4 == 3, true);
    chain.on_plan = [](const field::SurveyPlan& plan) {
      const field::Outlook outlook = plan.outlook.value_or(field::Outlook{});
      CHECK(outlook.soonest);
      CHECK(std::ranges::is_sorted(outlook.found.chances));
    };
    const ChainResult result = chain.run();
    CAPTURE(seed);
    CAPTURE(result.failures);
    CHECK(result.failures.empty());
    plans += result.plans;
  }
  CHECK(plans > 8);
}

TEST_CASE("A belief that makes no sense is refused") {
  const auto refusal_of = [](auto change) {
    field::Survey survey = small_survey();
    change(survey);
    return refusal([&] {
      return field::plan_survey(survey, {.objective = Objective::soonest, .iterations = 100});
    });
  };
  CHECK_THAT(refusal_of([](field::Survey& survey) { survey.rings_m = {1, 2, 3, 4}; }),
             says("need the place last seen"));
  CHECK_THAT(refusal_of([](field::Survey& survey) { survey.detection = 0; }),
             says("detection is 0"));
  CHECK_THAT(refusal_of([](field::Survey& survey) {
               survey.probability = {at_metres(0, 0), 30, 2, {1, 1, 1}};
             }),
             says("whole rows"));
  CHECK_THAT(refusal_of([](field::Survey& survey) {
               survey.probability = {at_metres(9000, 0), 30, 1, {1}};
             }),
             says("has no probability"));
}

}  // namespace
}  // namespace swarmplan::test
