"""The search on public benchmark sets, as gaps to their best-known values.

The data folder has top/, minmax/ and tsp/, each with a best_known.csv (instance, best_known).
"""

import argparse
import csv
import math
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import mean

from common import Json, Row, print_table, solve, value_of


def orienteering_gap(path: Path, best: float, seconds: float) -> float:
    _, _, _, drones, _, limit, *numbers = (
        path.with_name(path.name + ".txt").read_text().replace(";", " ").split()
    )
    points = [
        [float(word) for word in numbers[first : first + 3]] for first in range(0, len(numbers), 3)
    ]
    problem = {
        "nodes": [point[:2] for point in points],
        "rewards": [point[2] for point in points],
        "drones": [{"flight_time_s": float(limit), "speed_mps": 1, "end": len(points) - 1}]
        * int(drones),
    }
    return (
        1
        - value_of(
            problem, solve(problem, "--objective", "total-time", "--time-limit", seconds)
        ).reward
        / best
    )


def full_tours(
    path: Path, drones: int, objective: str, seconds: float
) -> tuple[Json, list[list[int]]]:
    points = re.findall(r"^\s*\d+\s+(\S+)\s+(\S+)\s*$", path.read_text(), re.MULTILINE)
    problem = {
        "nodes": [[float(x), float(y)] for x, y in points],
        "drones": [{"flight_time_s": 1e9, "speed_mps": 1}] * drones,
    }
    tours = solve(problem, "--objective", objective, "--time-limit", seconds)
    if not value_of(problem, tours).complete:
        raise SystemExit(f"{path}: nodes were left out")
    return problem, tours


def minmax_gap(path: Path, best: float, seconds: float) -> float:
    drones = int(path.name.split("_")[-1])
    return (
        value_of(*full_tours(path.with_suffix(".txt"), drones, "makespan", seconds)).makespan_s
        / best
        - 1
    )


def tsp_gap(path: Path, best: float, seconds: float) -> float:
    """TSPLIB rounds each leg."""
    problem, [tour] = full_tours(path.with_suffix(".tsp"), 1, "total-time", seconds)
    legs = (math.dist(problem["nodes"][a], problem["nodes"][b]) for a, b in pairwise(tour))
    return sum(math.floor(leg + 0.5) for leg in legs) / best - 1


@dataclass
class Set:
    folder: str
    pattern: str
    seconds: float
    gap: Callable[[Path, float, float], float]

    def gap_percent(self, data: Path, row: Row) -> float:
        return 100 * self.gap(
            data / self.folder / row["instance"], float(row["best_known"]), self.seconds
        )


SETS = {
    "chao": Set("top", r"p[45]\.", 1, orienteering_gap),
    "dang": Set("top", r"(?!p[45]\.)", 5, orienteering_gap),
    "minmax": Set("minmax", "", 5, minmax_gap),
    "tsp": Set("tsp", "", 10, tsp_gap),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", choices=SETS, action="append")
    parser.add_argument("--jobs", type=int, default=1, help="instances at a time")
    given = parser.parse_args()

    rows = []
    for name in given.only or SETS:
        chosen = SETS[name]
        table = csv.DictReader(
            (given.data / chosen.folder / "best_known.csv").read_text().splitlines()
        )
        instances = [row for row in table if re.match(chosen.pattern, row["instance"])]
        with ThreadPoolExecutor(given.jobs) as pool:
            gaps = list(pool.map(partial(chosen.gap_percent, given.data), instances))
        rows.append([name, len(gaps), chosen.seconds, f"{mean(gaps):.2f}", f"{max(gaps):.2f}"])
    print_table(["set", "instances", "seconds each", "mean gap, %", "worst, %"], rows)


if __name__ == "__main__":
    main()
