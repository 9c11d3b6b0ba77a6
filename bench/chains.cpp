// Random surveys, each with its chain of replans, as CSV on standard output. bench/chains.py sums
// them up. With a folder, every plan is also exported there, for outside checkers.
// Usage: bench_chains level|hills[-soonest] FIRST_SEED COUNT [FOLDER]

#include "support/replan_chain.hpp"
#include "swarmplan/io/survey_output.hpp"

int main(int argc, char** argv) {
  using namespace swarmplan;
  if (argc != 4 && argc != 5) {
    fmt::print(stderr, "run this through bench/chains.py\n");
    return 2;
  }
  fmt::print("seed,refused,plans,in_the_air,stranded,failures\n");
  const std::uint64_t first = std::stoul(argv[2]);
  for (std::uint64_t seed = first; seed < first + std::stoul(argv[3]); ++seed) {
    const std::string_view kind = argv[1];
    test::ReplanChain chain(seed, kind.starts_with("hills"), kind.ends_with("soonest"));
    if (argc == 5) {
      chain.on_plan = [&, step = 0](const field::SurveyPlan& plan) mutable {
        io::write_survey(fmt::format("{}/{}-{}", argv[4], seed, step++), plan);
      };
    }
    test::ChainResult result;
    try {
      result = chain.run();
    } catch (const std::exception& error) {
      result.failures.emplace_back(error.what());
    }
    for (const std::string& failure : result.failures) {
      fmt::print(stderr, "seed {}, {}\n", seed, failure);
    }
    fmt::print("{},{:d},{},{},{},{}\n", seed, result.refused, result.plans, result.in_the_air,
               result.stranded, result.failures.size());
  }
}
