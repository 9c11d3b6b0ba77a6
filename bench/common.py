"""What the benchmark scripts share."""

import csv
import json
import math
import random
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Row = dict[str, str]

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build" / "release"
RESULTS = ROOT / "build" / "results"


def output_of(program: str, *arguments: object) -> str:
    command = [str(BUILD / program), *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def result_path(name: str) -> Path:
    RESULTS.mkdir(parents=True, exist_ok=True)
    return RESULTS / name


def recorded(name: str, program: str, *arguments: object) -> list[Row]:
    """The CSV that a program prints, which is also kept under that name."""
    text = output_of(program, *arguments)
    result_path(f"{name}.csv").write_text(text)
    return list(csv.DictReader(text.splitlines()))


def column(rows: Iterable[Row], name: str, **wanted: object) -> list[float]:
    """The numbers in a column, for the rows that have the wanted values."""
    chosen = (row for row in rows if all(row[key] == str(value) for key, value in wanted.items()))
    return [value for row in chosen if not math.isnan(value := float(row[name]))]


def print_table(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (titles, ["---"] * len(titles), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def on_problem(command: str, problem: Json, *options: object) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(problem, file)
        file.flush()
        return output_of("swarmplan", command, file.name, *options)


def solve(problem: Json, *options: object) -> list[list[int]]:
    plan = json.loads(on_problem("solve", problem, *options))
    return [tour["nodes"] for tour in plan["tours"]]


@dataclass
class Value:
    reward: float
    total_s: float
    makespan_s: float
    complete: bool


def value_of(problem: Json, tours: Sequence[Sequence[int]]) -> Value:
    """Recomputed from the problem alone. A tour that breaks a rule ends the benchmark."""
    nodes = problem["nodes"]
    times = []
    for drone, tour in zip(problem["drones"], tours, strict=True):
        times.append(
            sum(math.dist(nodes[a], nodes[b]) for a, b in pairwise(tour)) / drone["speed_mps"]
        )
        astray = tour and (tour[0], tour[-1]) != (0, drone.get("end", 0))
        if astray or times[-1] > drone["flight_time_s"] * (1 + 1e-9):
            raise SystemExit(f"invalid tour: {tour}")
    visited = set().union(*tours)
    rewards = problem.get("rewards", [1] * len(nodes))
    return Value(
        sum(rewards[node] for node in visited), sum(times), max(times), len(visited) == len(nodes)
    )


def paper_like(network: str, count: int, drones: int, seed: int) -> Json:
    """The paper's set-up at any size: a node per hectare, and batteries in proportion."""
    draw = random.Random(seed)
    columns = round(math.sqrt(1.5 * count))
    nodes: list[list[float]] = [
        [100 * (node % columns), 100 * (node // columns)] for node in range(count)
    ]
    if network == "random":
        nodes[1:] = [
            [draw.uniform(0, 100 * columns), draw.uniform(0, 100 * columns / 1.5)]
            for _ in nodes[1:]
        ]
    times = [draw.uniform(1200, 1800) * count / 600 for _ in range(drones)]
    return {
        "nodes": nodes,
        "drones": [{"flight_time_s": seconds, "speed_mps": 10} for seconds in times],
    }
