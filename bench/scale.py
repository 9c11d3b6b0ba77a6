"""Time and memory of the command line as its input grows, and at its limits."""

import json
import math
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
from common import BUILD, Json, paper_like, print_table

SURVEY = ["--launch", "47,8", "--flight-time", "10h", "--iterations", "20000", "--out", "out"]


class Meter:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows: list[list[str]] = []

    def file(self, content: Json | str) -> Path:
        path = self.folder / "input"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def run(self, title: str, *arguments: object, code: int = 0) -> None:
        """GNU time measures the memory; a child of Python would be charged with Python's own."""
        command = [
            "time",
            "-o",
            "memory",
            "-f",
            "%M",
            str(BUILD / "swarmplan"),
            *map(str, arguments),
        ]
        began = time.monotonic()
        with (self.folder / "output").open("w") as output:
            done = subprocess.run(
                command, cwd=self.folder, stdout=output, stderr=subprocess.PIPE, check=False
            )
        seconds = time.monotonic() - began
        if done.returncode != code:
            raise SystemExit(f"{title}: {done.stderr.decode()}")
        megabytes = int((self.folder / "memory").read_text().split()[-1]) / 1024
        self.rows.append([title, f"{seconds:.2f}", f"{megabytes:.0f}", ""])

    def solve(self, title: str, *arguments: object) -> Json:
        self.run(title, "solve", *arguments)
        plan: Json = json.loads((self.folder / "output").read_text())
        self.rows[-1][-1] = (
            f"planning {plan['solve_time_s']:.4f} s, visits {plan['metrics']['coverage']:.1%}"
        )
        return plan


def ragged_disc(radius_km: float, vertices: int) -> str:
    angles = [math.tau * vertex / vertices for vertex in range(vertices)]
    radii = [
        radius_km / 111 * (1 + 0.1 * math.sin(7 * angle) + 0.02 * math.sin(41 * angle))
        for angle in angles
    ]
    return "".join(
        f"{47 + r * math.sin(a):.7f},{8 + r * math.cos(a) / 0.682:.7f}\n"
        for r, a in zip(radii, angles, strict=True)
    )


def growth(meter: Meter) -> None:
    for count in (100_000, 1_000_000):
        meter.solve(
            f"gb, {count} nodes", meter.file(paper_like("random", count, 5, 1)), "--planner", "gb"
        )
    for count, limit in ((600, 0.01), (600, 0.1), (10_000, 1)):
        meter.solve(
            f"search, {count} nodes, {limit} s",
            meter.file(paper_like("random", count, 5, 1)),
            "--time-limit",
            limit,
        )
    large = meter.file(paper_like("random", 100_000, 20, 1))
    greedy = meter.solve("gb, 100000 nodes, 20 drones", large, "--planner", "gb")
    for objective in ("total-time", "makespan"):
        plan = meter.solve(
            f"search, the same, 10 s, {objective}",
            large,
            "--time-limit",
            10,
            "--objective",
            objective,
        )
        saving = 1 - plan["metrics"]["total_time_s"] / greedy["metrics"]["total_time_s"]
        meter.rows[-1][-1] += f", total time {100 * saving:.1f}% under gb"
    for count in (190, 600):
        meter.run(
            f"lp p3, {count} nodes, 5 drones",
            "lp",
            meter.file(paper_like("grid", count, 5, 1)),
            "--model",
            "p3",
        )
    for radius_km, vertices in ((0.56, 200), (1.78, 2000), (5.6, 20_000)):
        title = f"plan, {100 * math.pi * radius_km**2:.0f} ha, {vertices} vertices, 10 drones"
        meter.run(
            title,
            "plan",
            meter.file(ragged_disc(radius_km, vertices)),
            "--swath",
            30,
            "--drones",
            10,
            "--sorties",
            "auto",
            *SURVEY,
        )


def large_tours(meter: Meter) -> None:
    """Against the length that the best tour through many random points tends to."""
    side = 10_000
    for count, drones, threads, seconds in (
        (100_000, 1, 1, 10),
        (1_000_000, 1, 1, 10),
        (100_000, 20, 1, 10),
        (100_000, 1, 1, 17),
        (100_000, 1, 2, 10),
    ):
        nodes = np.random.default_rng(count).uniform(0, side, (count, 2)).round(2)
        nodes[0] = side / 2
        fleet = [{"flight_time_s": 1e9, "speed_mps": 1}] * drones
        plan = meter.solve(
            f"search, {count} nodes, fleet of {drones}, threads {threads}, {seconds} s",
            meter.file({"nodes": nodes.tolist(), "drones": fleet}),
            *f"--time-limit {seconds} --threads {threads}".split(),
        )
        ratio = drones * plan["metrics"]["makespan_s"] / (0.7124 * side * math.sqrt(count))
        meter.rows[-1][-1] += f", {100 * (ratio - 1):.2f}% over 0.7124 sqrt(n x area)"


def mountains() -> str:
    """An ESRI ASCII grid of 10 m: waves 150 m to 3 km long, with slopes of about 26 degrees."""
    cell, rows, columns = 9e-5, 900, 1320
    x: Any = 6.8 * np.arange(columns)[None, :]
    y: Any = 10 * np.arange(rows)[:, None]
    draw = np.random.default_rng(1)
    heights = np.full((rows, columns), 1500.0)
    for length in np.geomspace(150, 3000, 20):
        angle, phase = draw.uniform(0, math.tau, 2)
        along = x * math.cos(angle) + y * math.sin(angle)
        heights += 0.03 * length * np.sin(math.tau * along / length + phase)
    corner = f"xllcorner {8 - cell * columns / 2}\nyllcorner {47 - cell * rows / 2}"
    body = "\n".join(" ".join(f"{height:.1f}" for height in row) for row in heights)
    return f"ncols {columns}\nnrows {rows}\n{corner}\ncellsize {cell}\n{body}\n"


def terrain(meter: Meter) -> None:
    (meter.folder / "mountains.asc").write_text(mountains())
    fleet = "--launch 47,8 --drones 5 --flight-time 40min --sorties auto --swath 50 --out out"
    for hectares in (200, 2000):
        area = meter.file(ragged_disc(math.sqrt(hectares / 100 / math.pi), 200))
        for ground, words in (("level", []), ("mountains", ["--terrain", "mountains.asc"])):
            meter.run(
                f"plan, {hectares} ha, {ground}, 5 drones", "plan", area, *fleet.split(), *words
            )


def refusals(meter: Meter) -> None:
    nodes = '{"nodes": [' + "[123456.7890123456, 123456.7890123456], " * 2_000_000 + "[0, 0]]}"
    meter.run("refused: nodes", "solve", meter.file(nodes), code=2)
    meter.run("refused: nesting", "solve", meter.file("[" * 10_000_000), code=2)
    meter.run(
        "refused: vertices",
        "plan",
        meter.file(ragged_disc(1, 200_001)),
        "--swath",
        30,
        *SURVEY,
        code=2,
    )
    meter.run(
        "refused: swath", "plan", meter.file(ragged_disc(1, 100)), "--swath", 0.01, *SURVEY, code=2
    )
    with zipfile.ZipFile(meter.folder / "bomb.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", " " * (200 << 20))
    meter.run("refused: unpacked KMZ", "plan", "bomb.kmz", "--swath", 30, *SURVEY, code=2)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        meter = Meter(Path(name))
        growth(meter)
        large_tours(meter)
        terrain(meter)
        refusals(meter)
    print_table(["run", "seconds", "MB", ""], meter.rows)


if __name__ == "__main__":
    main()
