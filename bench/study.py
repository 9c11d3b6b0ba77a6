"""The paper's study with every planner: CSV and SVG in build/results, tables on standard output."""

import argparse
import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

import highspy
import study_figures
from common import Json, Row, column, on_problem, paper_like, print_table, recorded, solve, value_of
from study_figures import FLEETS, NETWORKS, PLANNERS


def print_coverage(draws: list[Row]) -> None:
    def coverage(network: str, drones: int, name: str) -> float:
        return mean(column(draws, "coverage", network=network, drones=drones, planner=name))

    print_table(
        ["mean coverage, %", *PLANNERS],
        (
            [f"{network}, {drones} drones"]
            + [f"{coverage(network, drones, name):.1f}" for name in PLANNERS]
            for network in NETWORKS
            for drones in FLEETS
        ),
    )


def print_five_on_the_grid(draws: list[Row]) -> None:
    measures = ["coverage", "makespan_s", "total_s", "mean_m", "at_30_m", "at_25_m", "solve_s"]
    print_table(
        ["grid, 5 drones", *measures],
        (
            [name]
            + [
                f"{mean(column(draws, measure, network='grid', drones=5, planner=name)):.5g}"
                for measure in measures
            ]
            for name in [*PLANNERS, "search 30:1200"]
        ),
    )
    most = mean(column(draws, "coverage", planner="bound 30:1200"))
    print(f"Under the rule 30:1200, no plans can have a mean coverage above {most:.1f}%.\n")


def milp_optimum(problem: Json, model: str) -> float:
    with tempfile.TemporaryDirectory() as name:
        lp, solution = Path(name, "model.lp"), Path(name, "model.sol")
        lp.write_text(on_problem("lp", problem, "--model", model))
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0)
        highs.readModel(str(lp))
        highs.run()
        highs.writeSolution(str(solution), 0)
        plan = json.loads(on_problem("lp", problem, "--model", model, "--solution", solution))
    return float(plan["metrics"]["reward" if model == "p3" else "total_time_s"])


def print_milp_gaps(instances: int) -> None:
    """Eight random nodes and two drones: P1 with ample batteries, P3 with short ones."""
    rows = []
    for model, battery_s in (("p1", 1000), ("p3", 45)):
        gaps: dict[str, list[float]] = {name: [] for name in PLANNERS}
        for seed in range(instances):
            problem = paper_like("random", 8, 2, seed)
            problem["drones"] = [
                {"flight_time_s": battery_s * share, "speed_mps": 10} for share in (1, 1.25)
            ]
            optimum = milp_optimum(problem, model)
            for name in PLANNERS:
                found = value_of(
                    problem,
                    solve(
                        problem,
                        "--planner",
                        name,
                        "--objective",
                        "total-time",
                        "--iterations",
                        2000,
                    ),
                )
                gaps[name].append(
                    found.total_s / optimum - 1 if model == "p1" else 1 - found.reward / optimum
                )
        rows.append([model] + [f"{100 * mean(gaps[name]):.1f}" for name in PLANNERS])
    print_table(["mean gap to the optimum, %", *PLANNERS], rows)


def print_matcher_ratios(ratios: list[Row]) -> None:
    rows = []
    for layout, points in dict.fromkeys((row["layout"], row["points"]) for row in ratios):
        found = column(ratios, "ratio", layout=layout, points=points)
        rows.append([f"{points} {layout}", f"{mean(found):.2f}", f"{max(found):.2f}"])
    print_table(["Wattenhofer / exact", "mean", "worst"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=100)
    parser.add_argument("--seconds", type=float, default=0.5, help="for each search")
    parser.add_argument("--milp-instances", type=int, default=20)
    given = parser.parse_args()

    def draws_on(network: str) -> list[Row]:
        return recorded(
            f"draws-{network}", "bench_study", "draws", network, given.draws, given.seconds
        )

    with ThreadPoolExecutor() as pool:
        draws = [row for rows in pool.map(draws_on, NETWORKS) for row in rows]
    study_figures.draw_tours(recorded("tours", "bench_study", "tours"))
    study_figures.draw_coverage(draws)
    study_figures.draw_times_and_safety(draws)
    study_figures.draw_field_trial(recorded("trial", "bench_study", "trial"))
    print_coverage(draws)
    print_five_on_the_grid(draws)
    print_matcher_ratios(recorded("matchers", "bench_study", "matchers"))
    print_milp_gaps(given.milp_instances)


if __name__ == "__main__":
    main()
