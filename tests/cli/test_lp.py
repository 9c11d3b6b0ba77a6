"""P1 to P3 through the real solvers, against brute force."""

import math
import random
import re
from itertools import combinations, pairwise, permutations, product

import highspy
import pytest
from program import EXAMPLES, execute, refusal, result, run, saved


def solve_with(solver, lp):
    solution = lp.with_suffix(".sol")
    if solver == "cbc":
        execute("cbc", lp, "solve", "solu", solution)
    elif solver == "highs":
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0)
        assert highs.readModel(str(lp)) == highspy.HighsStatus.kOk
        highs.run()
        highs.writeSolution(str(solution), 0)
    else:
        execute("glpsol", "--lp", lp, "-o" if solver == "glpk" else "-w", solution)
    return solution


def optimum(folder, problem, model, form="flow", solver="cbc"):
    """The objective of the plan that is read back, or None if the model is infeasible."""
    arguments = ("lp", saved(folder / "p.json", problem), "--model", model, "--form", form)
    solution = solve_with(solver, saved(folder / "m.lp", run(*arguments).stdout))
    if re.search("nfeasible|INTEGER EMPTY", solution.read_text()[:300]):
        assert "infeasible" in refusal(*arguments, "--solution", solution)
        return None
    metrics = result(*arguments, "--solution", solution)["metrics"]
    return metrics["reward" if model == "p3" else "total_time_s"]


def shortest_paths(problem):
    if "nodes" in problem:
        return [[math.dist(a, b) for b in problem["nodes"]] for a in problem["nodes"]]
    metres = [list(row) for row in problem["distances"]]
    for via, a, b in product(range(len(metres)), repeat=3):
        metres[a][b] = min(metres[a][b], metres[a][via] + metres[via][b])
    return metres


def tours_of(drone, metres, must_leave):
    """The least time for each set of nodes that the drone can visit."""
    start, end = drone["start"], drone["end"]
    others = [node for node in range(len(metres)) if node not in (start, end)]
    best = {} if must_leave else {frozenset(): 0}
    for size in range(int(must_leave and start == end), len(others) + 1):
        for order in permutations(others, size):
            seconds = (
                sum(metres[a][b] for a, b in pairwise((start, *order, end))) / drone["speed_mps"]
            )
            visited = frozenset((start, end, *order))
            if seconds <= min(drone["flight_time_s"], best.get(visited, math.inf)):
                best[visited] = seconds
    return best


def brute_force(problem, model):
    metres = shortest_paths(problem)
    best = {frozenset(): 0}
    for drone in problem["drones"]:
        tours, before, best = tours_of(drone, metres, model == "p2"), best, {}
        for (done, so_far), (visited, seconds) in product(before.items(), tours.items()):
            best[done | visited] = min(best.get(done | visited, math.inf), so_far + seconds)
    if model == "p3":
        return max(sum(problem["rewards"][node] for node in visited) for visited in best)
    return best.get(frozenset(range(len(metres))))


def instance(seed, matrix=False):
    draw = random.Random(seed)
    count = 3 + seed % (4 if matrix else 6)
    problem = {"rewards": [draw.randint(1, 9) for _ in range(count)], "drones": []}
    if matrix:
        rows = [[draw.choice([10, 30, 400]) * (a != b) for b in range(count)] for a in range(count)]
        problem["distances"] = (
            rows
            if seed % 2
            else [[rows[min(a, b)][max(a, b)] for b in range(count)] for a in range(count)]
        )
    else:
        problem["nodes"] = [[draw.uniform(0, 100), draw.uniform(0, 100)] for _ in range(count)]
    for _ in range(1 + seed // 2 % 2):
        start = draw.choice([0, 0, 1])
        problem["drones"].append(
            {
                "flight_time_s": draw.uniform(10, 36),
                "speed_mps": draw.choice([8, 10]),
                "start": start,
                "end": draw.choice([start, start, count - 1]),
            }
        )
    return problem


SOLVERS = ["cbc", "glpk", "highs", "glpk-raw"]
VARIANTS = [("p1", "flow"), ("p2", "flow"), ("p2", "subsets"), ("p3", "flow"), ("p3", "subsets")]


@pytest.mark.parametrize("seed", range(18))
def test_each_optimum_equals_brute_force_and_lies_within_the_bounds(tmp_path, seed):
    problem = instance(seed)
    bounds = result("solve", saved(tmp_path / "b.json", problem), "--iterations", 9)["bounds"]
    for turn, (model, form) in enumerate(VARIANTS):
        found = optimum(tmp_path, problem, model, form, SOLVERS[(seed + turn) % 4])
        assert found == pytest.approx(brute_force(problem, model)), (model, form)
        if model == "p3":
            assert found <= bounds["most_reward"]
        elif found is not None:
            assert bounds["least_makespan_s"] <= found + 1e-6
            assert bounds["least_total_time_s"] <= found + 1e-6


def test_the_seeds_hold_feasible_and_infeasible_cases():
    assert {brute_force(instance(seed), "p1") is None for seed in range(18)} == {True, False}


@pytest.mark.parametrize("seed", range(12))
def test_walks_repeat_nodes_where_costs_are_not_metric(tmp_path, seed):
    problem = instance(seed, matrix=True)
    for turn, (model, form) in enumerate(VARIANTS[1:]):
        found = optimum(tmp_path, problem, model, form, SOLVERS[(seed + turn) % 4])
        assert found == pytest.approx(brute_force(problem, model)), (model, form)


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_infeasible_model_comes_back_infeasible(tmp_path, solver):
    problem = {
        "nodes": [[0, 0], [100, 0], [-100, 0]],
        "drones": [{"flight_time_s": 39, "speed_mps": 10}],
    }
    assert optimum(tmp_path, problem, "p1", solver=solver) is None


def test_constraint_9_as_printed_forbids_sharing_the_nodes(tmp_path):
    drones = [{"flight_time_s": 25, "speed_mps": 10}] * 2
    problem = {"nodes": [[0, 0], [100, 0], [-100, 0]], "drones": drones}
    assert optimum(tmp_path, problem, "p2", "subsets") == 40
    printed = ""
    for drone, subset in product(range(2), combinations(range(3), 2)):
        arcs = [(a, b) for a, b in permutations(range(3), 2) if a in subset or b in subset]
        terms = [
            f"{'-' if a in subset and b in subset else '+ 1000'} x_k{drone}_{a}_{b}"
            for a, b in arcs
        ]
        printed += " ".join(terms) + " >= 0\n"
    lp = (tmp_path / "m.lp").read_text().replace("Bounds\n", printed + "Bounds\n")
    assert "nfeasible" in solve_with("cbc", saved(tmp_path / "printed.lp", lp)).read_text()


@pytest.mark.parametrize("model", ["p1", "p2", "p3"])
def test_cbc_and_highs_take_a_plan_as_their_start(tmp_path, model):
    arguments = ("lp", EXAMPLES / "small.json", "--model", model)
    plan = result("solve", EXAMPLES / "small.json", "--iterations", 500)
    value = plan["metrics"]["reward" if model == "p3" else "total_time_s"]
    lp = saved(tmp_path / "m.lp", run(*arguments).stdout)
    arguments += ("--mip-start", saved(tmp_path / "plan.json", plan))

    start = saved(tmp_path / "cbc.start", run(*arguments).stdout)
    log = execute("cbc", lp, "mipstart", start, "solve").stdout
    taken = re.search(r"MIPStart provided solution with cost (\S+)", log)
    assert abs(float(taken[1])) == pytest.approx(value, rel=1e-4)

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", 0.0)  # So any solution that it has is the start.
    highs.readModel(str(lp))
    start = saved(tmp_path / "highs.start", run(*arguments, "--solver", "highs").stdout)
    assert highs.readSolution(str(start), 0) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getInfo().objective_function_value == pytest.approx(value)


def test_a_large_subsets_form_is_refused():
    assert "use the flow form" in refusal(
        "lp", EXAMPLES / "grid.json", "--model", "p2", "--form", "subsets"
    )
