"""Flies three of ArduCopter's simulators with `swarmplan fly`, through a recall and a new zone.

All is measured on the simulators' true positions, which each sends on a link of its own.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from common import BUILD, Json, print_table
from pymavlink import mavutil
from pyproj import Proj
from shapely import LineString, Point, box, union_all
from sitl import arducopter

PROGRAM = BUILD / "swarmplan"
FRAME = Proj(proj="aeqd", lat_0=47, lon_0=8, datum="WGS84")
SWATH_M, ALTITUDE_M, RESERVE = 40, 40, 0.2
FLIGHT_TIME_S = 1200
HOVER_AMPERES = 29
PORT = 14600
SIM_STATE, SYS_STATUS, SET_MESSAGE_INTERVAL = 108, 1, 511


def lat_lon(x: float, y: float) -> list[float]:
    return list(FRAME(x, y, inverse=True))[::-1]


@dataclass
class Witness:
    """Listens to one simulator."""

    link: Any
    air_celsius: float
    track: list[list[float]] = field(default_factory=list)  # East, north, height, wall time.
    battery: float = 1

    def listen(self) -> None:
        while message := self.link.recv_msg():
            kind = message.get_type()
            if kind == "HEARTBEAT" and message.autopilot == 3 and len(self.track) < 50:
                for wanted, interval_us in ((SIM_STATE, 1e5), (SYS_STATUS, 1e6)):
                    self.link.mav.command_long_send(
                        *(message.get_srcSystem(), 1, SET_MESSAGE_INTERVAL, 0),
                        *(wanted, interval_us, 0, 0, 0, 0, 0),
                    )
            elif kind == "SYS_STATUS" and self.battery == 1 and len(self.track) < 300:
                # As a crew would: the autopilot forgets it at each boot.
                self.link.param_set_send("BARO_GND_TEMP", self.air_celsius)
            elif kind == "SIM_STATE" and message.lat_int:
                place = FRAME(message.lon_int / 1e7, message.lat_int / 1e7)
                self.track.append([*place, message.alt, time.monotonic()])
            elif kind == "SYS_STATUS" and message.battery_remaining >= 0:
                self.battery = message.battery_remaining / 100

    def flown(self, least_height_m: float) -> Any:
        rows = np.array(self.track)
        return rows[rows[:, 2] > least_height_m]


def ask(console: str, path: str, body: Json | None = None) -> Any:
    data = None if body is None else json.dumps(body).encode()
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(console + path, data, timeout=30) as response:
        return json.load(response)


def planned(folder: Path, area: Any, launch: list[float]) -> Json:
    ring = [lat_lon(*corner)[::-1] for corner in area.exterior.coords]
    (folder / "area.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    options = f"--drones 3 --flight-time {FLIGHT_TIME_S}s --swath {SWATH_M} --altitude {ALTITUDE_M}"
    subprocess.run(
        [
            *(str(PROGRAM), "plan", str(folder / "area.geojson"), *options.split()),
            *("--launch", f"{launch[0]},{launch[1]}", "--out", folder),
        ],
        check=True,
        capture_output=True,
    )
    plan: Json = json.loads((folder / "plan.json").read_text())
    return plan


def zone_on_unseen_ground(area: Any, witnesses: list[Witness], draw: random.Random) -> Any:
    """Of some places, the furthest from the tracks so far, so that it is in a drone's way."""
    tracks = union_all([LineString(each.flown(1)[:, :2]).simplify(1) for each in witnesses])
    west, south, east, north = area.buffer(-80).bounds
    places = [Point(draw.uniform(west, east), draw.uniform(south, north)) for _ in range(30)]
    return max(places, key=tracks.distance).buffer(40, cap_style="square")


def fly(
    arguments: argparse.Namespace, folder: Path, plan: Json, area: Any, draw: random.Random
) -> tuple[list[Witness], Any, float]:
    """Returns the witnesses, the zone, and when it was added."""

    fleet = plan["survey"]["fleet"]
    capacity_mah = HOVER_AMPERES * FLIGHT_TIME_S / 3.6
    # Height and outlines. With outlines alone, ArduCopter does not arm until it has one.
    settings = f"BATT_CAPACITY {capacity_mah:.0f}\nFENCE_ENABLE 1\nFENCE_TYPE 5\n"
    with ExitStack() as stack:
        witnesses = []
        for number, craft in enumerate(fleet, 1):
            link = mavutil.mavlink_connection(f"udpin:127.0.0.1:{PORT + number}")
            witnesses.append(Witness(stack.enter_context(closing(link)), arguments.air))
            options = [
                *("--speedup", str(arguments.speed_up), "--instance", str(number)),
                *("--sysid", str(number), "--home", "{},{},0,0".format(*craft["launch"])),
                *("--serial0", f"udpclient:127.0.0.1:{PORT}"),
                *("--serial1", f"udpclient:127.0.0.1:{PORT + number}"),
            ]
            stack.enter_context(arducopter(arguments, settings, *options))
        links = [f"--link={craft['name']}=udp:127.0.0.1:{PORT}" for craft in fleet]
        command = [str(PROGRAM), "fly", str(folder), "--auto", "--port", "0", *links]
        process = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        stack.callback(process.kill)
        assert process.stdout
        console = process.stdout.readline().split()[1]
        recalled, zone, zoned_at, asked_at = False, None, 0.0, 0.0
        deadline = time.monotonic() + 3 * FLIGHT_TIME_S / arguments.speed_up
        while process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.002)
            for witness in witnesses:
                witness.listen()
            if zone is None and time.monotonic() > asked_at + 0.2:
                asked_at, status = time.monotonic(), ask(console, "/status")
                all_fly = all(drone["height_m"] > 30 for drone in status["drones"])
                if not recalled and all_fly and status["coverage"] > 0.25:
                    recalled = bool(
                        ask(console, f"/drones/{draw.choice(fleet)['name']}/recall", {})
                    )
                elif recalled and status["coverage"] > 0.5:
                    zone, zoned_at = zone_on_unseen_ground(area, witnesses, draw), time.monotonic()
                    outer = [lat_lon(*corner) for corner in zone.exterior.coords[:-1]]
                    ask(console, "/zones", {"polygons": [{"outer": outer}]})
        if process.returncode != 0 or zone is None:
            sys.exit("the flight did not come to its end")
    return witnesses, zone, zoned_at


def closest(one: Witness, other: Witness) -> float:
    """In units of the rule, 15 m sideways or 4 m in height: under 1 breaks it."""
    ours, theirs = one.flown(0.3), np.array(other.track)
    then = np.column_stack([np.interp(ours[:, 3], theirs[:, 3], axis) for axis in theirs.T[:3]])
    gaps = (ours[:, :3] - then)[then[:, 2] > 0.3]
    return float(np.maximum(np.hypot(*gaps.T[:2]) / 15, abs(gaps[:, 2]) / 4).min(initial=99))


def seen_by(witness: Witness) -> Any:
    """Under the plan's altitude, the swath is narrower."""
    rows = witness.flown(1)
    radii_m = SWATH_M / 2 * np.minimum(1, np.minimum(rows[1:, 2], rows[:-1, 2]) / ALTITUDE_M)
    return union_all(
        [LineString(rows[at : at + 2, :2]).buffer(radius_m) for at, radius_m in enumerate(radii_m)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, required=True, help="arducopter")
    parser.add_argument("--defaults", type=Path, required=True, help="its copter.parm")
    parser.add_argument("--speed-up", type=int, default=8, help="no more than all three can keep")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1], help="of the area and events")
    parser.add_argument("--air", type=float, default=15, help="°C, as told; 0 leaves it untold")
    arguments = parser.parse_args()
    os.environ["MAVLINK20"] = "1"
    mavutil.set_dialect("ardupilotmega")

    rows, passed = [], True
    for seed in arguments.seeds:
        draw = random.Random(seed)
        area = box(0, 0, draw.uniform(550, 750), draw.uniform(400, 520))
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            plan = planned(folder, area, lat_lon(-40, draw.uniform(0, 400)))
            witnesses, zone, zoned_at = fly(arguments, folder, plan, area, draw)
            stated = json.loads((folder / "flown" / "plan.json").read_text())["coverage"]
        ground = area - zone
        seen = (
            ground.intersection(union_all([seen_by(each) for each in witnesses])).area / ground.area
        )
        later = [track[track[:, 3] > zoned_at] for track in (each.flown(-9) for each in witnesses)]
        from_zone_m = min(zone.distance(LineString(track[:, :2])) for track in later)
        separation = min(closest(*pair) for pair in combinations(witnesses, 2))
        battery = min(each.battery for each in witnesses)
        off_spot_m = max(
            Point(each.track[-1][:2]).distance(Point(FRAME(*craft["launch"][::-1])))
            for each, craft in zip(witnesses, plan["survey"]["fleet"], strict=True)
        )
        passed &= seen >= 0.99 and from_zone_m > 0 and separation >= 1 and battery >= RESERVE
        figures = [
            area.area / 1e4,
            100 * seen,
            100 * stated,
            from_zone_m,
            separation,
            100 * battery,
            off_spot_m,
        ]
        rows.append([seed, *(f"{figure:.2f}" for figure in figures)])
    print_table(
        [
            "seed",
            "ha",
            "seen, %",
            "stated, %",
            "from the zone, m",
            "separation / rule",
            "least battery, %",
            "off the spot, m",
        ],
        rows,
    )
    sys.exit(not passed)


if __name__ == "__main__":
    main()
