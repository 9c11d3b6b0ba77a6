"""The search beside PyVRP, OR-Tools and LKH: quality against time, one thread.

On the paper's set-up, all maximise the nodes visited, then minimise the time. The peers get whole
centimetres, rounded up so that their tours fit, and their model is built outside their time.
Each peer is run with two prizes for a node, and the better result counts.
LKH has no batteries and no time limit, so it gets single tours, and we get the time that it took.
"""

import argparse
import math
import time
from collections.abc import Callable
from itertools import product
from statistics import mean

import elkai
import numpy as np
import pyvrp
from common import Json, Value, paper_like, print_table, solve, value_of
from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from plotting import panels, save

Tours = list[list[int]]
PRIZES_CM = (50_000, 1_000_000)


def centimetres(problem: Json) -> tuple[list[list[int]], list[int]]:
    """The legs, and each drone's range."""
    legs = [[math.ceil(100 * math.dist(a, b)) for b in problem["nodes"]] for a in problem["nodes"]]
    return legs, [
        int(100 * drone["flight_time_s"] * drone["speed_mps"]) for drone in problem["drones"]
    ]


def by_pyvrp(problem: Json, seconds: float, prize: int) -> Tours:
    legs, ranges = centimetres(problem)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in problem["nodes"]],
        clients=[pyvrp.Client(node, prize=prize, required=False) for node in range(1, len(legs))],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(max_distance=reach) for reach in ranges],
        distance_matrices=[np.array(legs)],
        duration_matrices=[np.zeros_like(legs)],
    )
    best = pyvrp.solve(
        data, pyvrp.stop.MaxRuntime(seconds), seed=1, collect_stats=False, display=False
    ).best
    tours: Tours = [[] for _ in ranges]
    for route in best.routes():
        if route.is_feasible():
            tours[route.vehicle_type()] = [
                0,
                *(stop.idx + 1 for stop in route if stop.is_client()),
                0,
            ]
    return tours


def by_ortools(problem: Json, seconds: float, prize: int) -> Tours:
    legs, ranges = centimetres(problem)
    indices = pywrapcp.RoutingIndexManager(len(legs), len(ranges), 0)
    model = pywrapcp.RoutingModel(indices)
    distance = model.RegisterTransitMatrix(legs)
    model.SetArcCostEvaluatorOfAllVehicles(distance)
    model.AddDimensionWithVehicleCapacity(distance, 0, ranges, True, "range")
    for node in range(1, len(legs)):
        model.AddDisjunction([indices.NodeToIndex(node)], prize)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    solution = model.SolveWithParameters(settings)
    tours: Tours = [[] for _ in ranges]
    for drone, tour in enumerate(tours if solution else []):
        index = model.Start(drone)
        while not model.IsEnd(index):
            tour.append(indices.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        tour.append(0)
    return tours


def rank(value: Value) -> tuple[float, float]:
    return value.reward, -value.total_s


def with_better_prize(peer: Callable[[Json, float, int], Tours]) -> Callable[[Json, float], Value]:
    return lambda problem, seconds: max(
        (value_of(problem, peer(problem, seconds, prize)) for prize in PRIZES_CM), key=rank
    )


def by_swarmplan(problem: Json, seconds: float) -> Value:
    return value_of(problem, solve(problem, "--objective", "total-time", "--time-limit", seconds))


def gap_percent(value: Value, best: Value) -> float:
    return 100 * (
        value.total_s / best.total_s - 1 if value.complete else 1 - value.reward / best.reward
    )


def beside_lkh() -> None:
    rows = []
    for count, seed in product((200, 600, 1000), (11, 12)):
        problem = paper_like("random", count, 1, seed)
        problem["drones"][0]["flight_time_s"] = 1e9
        cities = {str(node): (10 * x, 10 * y) for node, (x, y) in enumerate(problem["nodes"])}
        began = time.monotonic()
        order = elkai.Coordinates2D(cities).solve_tsp(runs=1)
        seconds = time.monotonic() - began
        theirs = value_of(problem, [[int(node) for node in order]])
        gaps = (gap_percent(by_swarmplan(problem, limit), theirs) for limit in (0.02, 0.1, seconds))
        rows.append([count, f"{seconds:.2f}", *(f"{gap:.2f}" for gap in gaps)])
    print_table(["nodes", "LKH, s", "our gap, %: 0.02 s", "0.1 s", "in LKH's time"], rows)


def two_threads() -> None:
    """Against one thread with 1.7 times the time; below 0, the two are ahead."""
    rows = []
    for objective, seconds in product(("makespan", "total-time"), (0.1, 1)):
        gaps = []
        for seed in range(200, 210):
            problem = paper_like("random", 600, 5, seed)
            two, one = (
                value_of(problem, solve(problem, "--objective", objective, *options))
                for options in (
                    ("--threads", 2, "--time-limit", seconds),
                    ("--time-limit", 1.7 * seconds),
                )
            )
            gaps.append(
                two.makespan_s / one.makespan_s
                if objective == "makespan"
                else two.total_s / one.total_s
            )
        rows.append([objective, seconds, f"{100 * (mean(gaps) - 1):.2f}"])
    print_table(["objective", "seconds", "two threads behind, %"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--seconds", type=float, nargs="+", default=[0.01, 0.02, 0.04, 0.05, 0.1, 1, 10]
    )
    parser.add_argument("--seed", type=int, default=100, help="for other draws")
    arguments = parser.parse_args()
    limits = arguments.seconds
    problems = [
        paper_like(network, 600, drones, arguments.seed + drones)
        for network in ("grid", "random")
        for drones in (3, 4, 5)
    ]
    solvers = {
        "swarmplan": by_swarmplan,
        "PyVRP": with_better_prize(by_pyvrp),
        "OR-Tools": with_better_prize(by_ortools),
    }
    values = {
        (name, limit): [solver(problem, limit) for problem in problems]
        for name, solver in solvers.items()
        for limit in limits
    }
    bests = [max(found, key=rank) for found in zip(*values.values(), strict=True)]
    gaps = {
        name: [mean(map(gap_percent, values[name, limit], bests)) for limit in limits]
        for name in solvers
    }

    print_table(
        ["mean gap to the best found, %", *(f"{limit} s" for limit in limits)],
        ([name, *(f"{gap:.2f}" for gap in row)] for name, row in gaps.items()),
    )
    longest = values["PyVRP", max(limits)]
    behind = [list(map(gap_percent, values["swarmplan", limit], longest)) for limit in limits]
    print_table(
        [f"behind {max(limits)} s of PyVRP, %", *(f"{limit} s" for limit in limits)],
        ([summary.__name__, *(f"{summary(row):.2f}" for row in behind)] for summary in (mean, max)),
    )
    beside_lkh()
    two_threads()
    axes = panels(1, 1, height=3.2)
    for name, row in gaps.items():
        axes.plot(limits, row, "o-", label=name)
    axes.set(
        xscale="log",
        yscale="symlog",
        ylim=(0, 100),
        xlabel="time limit, s",
        ylabel="mean gap to the best found, %",
    )
    axes.legend()
    save("peers")


if __name__ == "__main__":
    main()
