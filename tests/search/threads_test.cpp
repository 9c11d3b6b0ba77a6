#include <future>
#include "support/catch.hpp"
#include "support/instances.hpp"
#include "support/plan_checks.hpp"
#include "swarmplan/search/search.hpp"

namespace swarmplan::test {
namespace {

TEST_CASE("The same seed, iterations and thread count give the same plan") {
  Random random(12);
  for (std::size_t threads = 1; threads <= 4; ++threads) {
    const PointProblem problem = hard_problem(50, 3, random);
    const SearchOptions options{.iterations = 600, .seed = threads, .threads = threads};
    const Plan<> plan = search(problem, options);
    CHECK(flyable(problem, plan));
    CHECK(search(problem, options).tours == plan.tours);
  }
}

TEST_CASE("Threads share out the parts of a long tour, and the soonest find, reproducibly") {
  Random random(13);
  const PointProblem problem{.graph = PointGraph(make_points(Layout::clustered, 2100, random)),
                             .fleet = {{.flight_time_s = 1e9}}};
  const SearchOptions options{.objective = GENERATE(Objective::total_time, Objective::soonest),
                              .iterations = 300,
                              .threads = 2};
  const Plan<> plan = search(problem, options);
  CHECK(flyable(problem, plan));
  CHECK(metrics(problem, plan).left_out.empty());
  CHECK(search(problem, options).tours == plan.tours);
}

TEST_CASE("Another thread can stop a threaded search") {
  const PointProblem problem = paper_problem(Layout::random, 3, 1);
  std::stop_source source;
  std::promise<void> running;
  int reports = 0;
  auto plan = std::async(std::launch::async, [&] {
    return search(problem, {.iterations = UINT64_MAX,
                            .threads = 3,
                            .stop = source.get_token(),
                            .on_progress = [&](const SearchProgress&) {
                              if (++reports == 2) {
                                running.set_value();
                              }
                            }});
  });
  running.get_future().wait();
  source.request_stop();
  CHECK(flyable(problem, plan.get()));
}

TEST_CASE("An exception from the progress callback ends all threads") {
  int reports = 0;
  const SearchOptions options{
      .iterations = UINT64_MAX, .threads = 2, .on_progress = [&](const SearchProgress&) {
        if (++reports == 2) {
          throw InputError("enough");
        }
      }};
  CHECK(refusal([&] { return search(paper_problem(Layout::random, 3, 1), options); }) == "enough");
}

}  // namespace
}  // namespace swarmplan::test
