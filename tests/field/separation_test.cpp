#include "support/catch.hpp"
#include "swarmplan/field/timetable/traffic.hpp"
#include "swarmplan/field/verdict/separation_rule.hpp"
#include "swarmplan/model/random.hpp"

namespace swarmplan::test {
namespace {

using detail::Motion;

/// Level, upright, standing still or slanting.
Motion random_motion(detail::Random& random) {
  const auto point = [&] {
    return detail::Vec3{random.between(0, 70), random.between(0, 70), random.between(0, 12)};
  };
  Motion motion{point(), point(), random.between(0, 60), 0};
  motion.to_s = motion.from_s + random.between(0, 25);
  if (random.chance(0.4)) {
    motion.to.z() = motion.from.z();
  }
  if (random.chance(0.3)) {
    motion.to = detail::at_height(detail::ground_under(motion.from), motion.to.z());
  }
  return motion;
}

/// By trying pairs of moments, with each of the rule's three limits multiplied by `scale`.
bool sampled_too_close(const Motion& one, const Motion& other, double scale) {
  constexpr int steps = 60;
  const auto at = [](const Motion& motion, int step) {
    const auto along = [&](double from, double to) { return from + (to - from) * step / steps; };
    return std::array{along(motion.from.x(), motion.to.x()), along(motion.from.y(), motion.to.y()),
                      along(motion.from.z(), motion.to.z()), along(motion.from_s, motion.to_s)};
  };
  for (int first = 0; first <= steps; ++first) {
    const auto here = at(one, first);
    for (int second = 0; second <= steps; ++second) {
      const auto there = at(other, second);
      if (std::hypot(here[0] - there[0], here[1] - there[1]) < 15 * scale &&
          std::abs(here[2] - there[2]) < 4 * scale && std::abs(here[3] - there[3]) < 30 * scale) {
        return true;
      }
    }
  }
  return false;
}

TEST_CASE("The verifier's separation agrees with trying every pair of moments") {
  detail::Random random(21);
  int conflicts = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const Motion one = random_motion(random);
    const Motion other = random_motion(random);
    const bool found = detail::come_too_close(one, other);
    CAPTURE(trial);
    REQUIRE(found == sampled_too_close(one, other, found ? 1.12 : 0.999));
    conflicts += found ? 1 : 0;
  }
  CHECK(conflicts > 50);
  CHECK(conflicts < 450);
}

TEST_CASE("The timetable forbids the delays that break the rule, and hardly any others") {
  detail::Random random(22);
  for (int trial = 0; trial < 500; ++trial) {
    const Motion other = random_motion(random);
    Motion one = random_motion(random);
    detail::Traffic traffic;
    traffic.add(0, {other});
    std::vector<detail::Span> forbidden;
    traffic.add_forbidden_delays(1, one, 0, forbidden);
    const double delay_s = random.between(0, 40);
    one.from_s += delay_s;
    one.to_s += delay_s;
    CAPTURE(trial);
    if (!forbidden.empty() && forbidden[0].from < delay_s && delay_s < forbidden[0].to) {
      REQUIRE(sampled_too_close(one, other, 1.15));
    } else {
      REQUIRE_FALSE(detail::come_too_close(one, other));
    }
  }
}

}  // namespace
}  // namespace swarmplan::test
