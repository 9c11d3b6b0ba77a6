import http.client
import json
import os
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect
from program import BUILD, EXAMPLES, ROOT, execute, tool


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("01_smallest", [], "0 1 2 0 in 100 s"),
        ("02_swap_matcher", [], "in order"),
        ("03_own_graph", [], " 0 violations"),
        ("04_milp_round_trip", [], "optimum 8"),
        ("05_flight_loop", [], "80 of 80 nodes searched"),
    ],
)
def test_example(tmp_path, name, arguments, words):
    assert words in execute(BUILD / name, *arguments, cwd=tmp_path).stdout


def test_the_readme_shows_the_first_example():
    assert (ROOT / "examples" / "01_smallest.cpp").read_text() in (ROOT / "README.md").read_text()


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def console(speed):
    with running(
        tool(BUILD / "07_console"), EXAMPLES / "grid.json", "0", speed, stdout=subprocess.PIPE
    ) as process:
        yield int(process.stdout.readline().rsplit(":", 1)[1])


def ask(port, route, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=10)
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    connection.request("GET" if body is None else "POST", route, body, named)
    reply = connection.getresponse()
    return reply.status, reply.read().decode()


def test_the_console_shows_the_fleet_and_obeys_its_buttons(page):
    with console("15") as port:
        page.goto(f"http://127.0.0.1:{port}")
        cards = page.locator(".drone")
        expect(cards.nth(1)).to_contain_text("flying", timeout=20_000)
        expect(page.locator("#map polyline")).to_have_count(3)
        cards.nth(1).get_by_text("Lose").click()
        expect(cards.nth(1)).to_contain_text("Drone 1: out")
        cards.nth(0).get_by_text("Recall").click()
        expect(cards.nth(0)).to_contain_text("Drone 0: out", timeout=30_000)
        status = json.loads(ask(port, "/status")[1])
        assert status["drones"][0]["position"] == [0, 0]
        assert status["replans"] >= 1


def test_the_console_guards_its_door():
    report = {"drone": 0, "time_s": 1, "position": [5, 0], "battery": 0.99, "airborne": True}
    with console("0") as port:
        assert ask(port, "/telemetry", json.dumps(report))[0] == 204
        assert "repeated" in ask(port, "/telemetry", json.dumps(report))[1]
        assert "NaN" in ask(port, "/telemetry", json.dumps(report | {"battery": float("nan")}))[1]
        assert ask(port, "/drones/9/lose", "{}")[0] == 422
        assert ask(port, "/drones/0/lose", "", Origin="http://elsewhere.example")[0] == 403
        assert ask(port, "/status", Host=f"elsewhere.example:{port}")[0] == 403
        assert ask(port, "/telemetry", " " * 20_000)[0] == 413
        assert ask(port, "/telemetry", "", Transfer_Encoding="chunked")[0] == 411
        assert json.loads(ask(port, "/status")[1])["drones"][0]["status"] == "flying"
        with open("/proc/net/tcp") as table:
            listening = [row.split()[1] for row in table if row.split()[3] == "0A"]
        assert [address for address in listening if address.endswith(f":{port:04X}")] == [
            f"0100007F:{port:04X}"
        ]


def test_the_ros_node_against_a_real_master(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    ros = os.environ | {
        "ROS_MASTER_URI": f"http://localhost:{port}",
        "ROS_HOSTNAME": "localhost",
        "ROS_HOME": str(tmp_path),
    }
    node_command = (tool(BUILD / "08_ros_node"), EXAMPLES / "grid.json")
    with running(tool("rosmaster"), "--core", "-p", str(port), env=ros):
        time.sleep(1)
        with running(*node_command, env=ros, stderr=subprocess.PIPE) as node:
            # rospy is Debian's, and so is the Python that has it.
            fleet = execute(
                "/usr/bin/python3", ROOT / "tests" / "cli" / "ros_fleet.py", env=ros, timeout=90
            )
            node.kill()
            assert "position is nan" in node.stderr.read()
    first, after_nan, after_drop = json.loads(fleet.stdout.splitlines()[-1])
    nodes = {(100 * column, 100 * row) for column in range(12) for row in range(8)}
    assert {tuple(point) for path in first for point in path} == nodes
    assert after_nan == first
    assert len(after_drop[0]) < len(first[0])
    assert all(path[-1] == [0, 0] for path in after_drop)
    assert {tuple(point) for path in after_drop for point in path} == nodes
