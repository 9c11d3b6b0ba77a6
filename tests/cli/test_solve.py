import math
import os
import pty
import subprocess
from itertools import pairwise

import pytest
from program import BUILD, EXAMPLES, refusal, result, run, saved

GRID = EXAMPLES / "grid.json"
DRONE = {"flight_time_s": 1500, "speed_mps": 10}
TRIANGLE = {"nodes": [[0, 0], [100, 0], [100, 100]], "rewards": [0, 1, 5], "drones": [DRONE]}


@pytest.mark.parametrize("planner", ["search", "gb", "dp", "cv-opt", "cv-ax"])
def test_each_planner_prints_a_plan(tmp_path, planner):
    problem = TRIANGLE | {"drones": [DRONE, DRONE | {"flight_time_s": 0}]}
    plan = result(
        "solve", saved(tmp_path / "p.json", problem), "--planner", planner, "--iterations", 99
    )
    assert (plan["format"], plan["version"], plan["planner"]) == ("swarmplan.plan", 1, planner)
    assert sorted(plan["tours"][0]["nodes"]) == [0, 0, 1, 2]
    assert plan["tours"][0]["time_s"] == pytest.approx(20 + 10 * math.sqrt(2))
    assert plan["tours"][1]["nodes"] == []
    assert plan["solve_time_s"] > 0


def test_a_matrix_with_a_forbidden_arc(tmp_path):
    problem = {"distances": [[0, 10, 10], [10, 0, None], [10, 20, 0]], "drones": [DRONE]}
    plan = result("solve", saved(tmp_path / "p.json", problem), "--iterations", 99)
    assert plan["tours"] == [{"nodes": [0, 2, 1, 0], "time_s": 4}]


def test_threads_are_reproducible():
    arguments = ("solve", GRID, "--iterations", 2000, "--threads", 2, "--seed", 7)
    assert result(*arguments)["tours"] == result(*arguments)["tours"]


@pytest.mark.parametrize("planner", ["search", "gb", "dp", "cv-opt"])
def test_the_low_battery_rule_holds(planner):
    plan = result(
        "solve", GRID, "--planner", planner, "--iterations", 3000, "--low-battery", "70:400"
    )
    for tour, battery_s in zip(plan["tours"], (700, 650, 600), strict=True):
        flown_s = 0
        for a, b in pairwise(divmod(node, 12) for node in tour["nodes"]):
            flown_s += 10 * math.dist(a, b)
            assert flown_s <= 0.3 * battery_s + 1e-6 or math.hypot(*b) <= 4
    assert plan["metrics"]["nodes_visited"] > 40


def test_progress_shows_on_a_terminal_only():
    assert run("solve", GRID, "--iterations", 99).stderr == ""
    screen, terminal = pty.openpty()
    command = [BUILD / "swarmplan", "solve", GRID, "--iterations", "99"]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    assert b"makespan" in os.read(screen, 1000)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (TRIANGLE | {"nodes": [[0, 0], [1, math.nan], [2, 2]]}, "in nodes[1][1]: cannot read 'NaN"),
        (TRIANGLE | {"nodes": [[0, 0], [1], [2, 2]]}, "nodes[1] is [1]"),
        (TRIANGLE | {"rewards": []}, "rewards is []"),
        (TRIANGLE | {"drones": [DRONE | {"flight_time_s": -5}]}, "drones[0].flight_time_s is -5"),
        (TRIANGLE | {"drones": [DRONE | {"end": 3}]}, "drones[0].end is 3"),
        (TRIANGLE | {"drones": [DRONE | {"start": -1}]}, "drones[0].start is -1"),
        (TRIANGLE | {"drones": [{"flight_time_s": 5}]}, "drones[0].speed_mps is missing"),
        (
            TRIANGLE | {"model": {"wind": {"speed_mps": 10, "from_degrees": 7}}},
            "wind speed, 10 m/s",
        ),
        (TRIANGLE | {"version": 2}, "a newer swarmplan is needed"),
        ('{"nodes": [[0, 1e999]]}', "in nodes[0][1]: cannot read '1e999"),
        ('{"nodes": [[0, 0],\n', "the text ends too soon"),
        ("[]", "the top level is []"),
    ],
)
def test_bad_input_names_the_file_the_field_and_the_value(tmp_path, content, words):
    message = refusal("solve", saved(tmp_path / "bad.json", content))
    assert "bad.json" in message
    assert words in message


@pytest.mark.parametrize(
    "option",
    [
        "--time-limit=-1",
        "--time-limit=nan",
        "--iterations=1.5",
        "--threads=0",
        "--seed=-1",
        "--low-battery=30",
        "--low-battery=130:5",
        "--planner=best",
        "--speed=3",
    ],
)
def test_a_bad_option_is_named(option):
    assert option.split("=")[0] in refusal("solve", GRID, option)


def test_a_misspelt_key_gets_a_warning(tmp_path):
    problem = saved(tmp_path / "p.json", TRIANGLE | {"reward": [1, 1, 1]})
    assert "reward is not a known key" in run("solve", problem, "--planner", "gb").stderr


@pytest.mark.parametrize("command", ["plan", "replan", "solve", "simulate", "lp"])
def test_help_has_an_example(command):
    assert f"Example:\n  swarmplan {command} " in run(command, "--help").stdout


def test_simulate_covers_for_a_lost_drone():
    arguments = ("simulate", GRID, "--iterations", 3000, "--lose", "1@65")
    replanned, kept = result(*arguments), result(*arguments, "--no-replan")
    assert [tour["fate"] for tour in replanned["tours"]] == ["landed", "lost", "landed"]
    assert replanned["tours"][1]["nodes"] == kept["tours"][1]["nodes"]
    assert replanned["tours"][1]["nodes"][-1] != 0
    assert kept["metrics"]["coverage"] < 0.8
    assert replanned["left_out"] == []
    assert "there are 3 drones" in refusal("simulate", GRID, "--lose", "3@10")
