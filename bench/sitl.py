"""Flies the missions of a plan on ArduCopter's simulator, and holds them against the timetable."""

import argparse
import json
import math
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from common import Json, print_table
from pymavlink import mavutil, mavwp

MAV = mavutil.mavlink
ALL_CHECKS_PASS = MAV.MAV_SYS_STATUS_PREARM_CHECK
METRES_PER_DEGREE = 111_195
STRONG_LEAN_CENTIDEGREES = 4500


@dataclass
class Sample:
    time_s: float
    lat: float
    lon: float
    height_m: float


def parameters(plan: Json, strong: bool) -> str:
    """Stock, but for the plan's wind, a gimbal, and perhaps a greater lean angle."""
    wind = plan["survey"]["model"]["wind"]
    values = {
        "SIM_WIND_SPD": math.hypot(wind["east_mps"], wind["north_mps"]),
        "SIM_WIND_DIR": math.degrees(math.atan2(-wind["east_mps"], -wind["north_mps"])) % 360,
        "SIM_WIND_T": 1,  # The same at every height.
        "AUTO_OPTIONS": 3,  # No pilot is there to raise the throttle.
        "MNT1_TYPE": 1,
        "SERVO9_FUNCTION": 7,
        "CAM1_TYPE": 1,
    } | ({"ANGLE_MAX": STRONG_LEAN_CENTIDEGREES} if strong else {})
    return "".join(f"{name} {value}\n" for name, value in values.items())


@contextmanager
def arducopter(arguments: argparse.Namespace, settings: str, *options: str) -> Iterator[None]:
    """With no port open but those in the options."""
    unused = [
        f"--serial{port}" for port in (0, 1, 2, 5, 6, 7, 8) if f"--serial{port}" not in options
    ]
    with tempfile.TemporaryDirectory() as folder:
        extra = Path(folder) / "extra.parm"
        extra.write_text(settings)
        command = [
            arguments.binary.resolve(),
            *("--model", "quad", "--defaults", f"{arguments.defaults.resolve()},{extra}"),
            *options,
            *(word for port in unused for word in (port, "none")),
        ]
        with subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as process:
            try:
                yield
            finally:
                process.kill()


@contextmanager
def simulator(arguments: argparse.Namespace, plan: Json, home: Any) -> Iterator[Any]:
    port = 5760 + 10 * arguments.instance
    options = [
        *("--speedup", "100", "--instance", str(arguments.instance)),
        *("--home", f"{home.x},{home.y},0,0", "--serial0", f"tcpclient:127.0.0.1:{port}"),
    ]
    with (
        closing(mavutil.mavlink_connection(f"tcpin:127.0.0.1:{port}")) as link,
        arducopter(arguments, parameters(plan, arguments.strong), *options),
    ):
        expect(link, "HEARTBEAT")
        yield link


def expect(link: Any, *kinds: str) -> Any:
    message = link.recv_match(type=list(kinds), blocking=True, timeout=60)
    if message is None:
        raise TimeoutError(f"the simulator sent no {kinds[0]}")
    return message


def upload(link: Any, items: list[Any]) -> None:
    link.mav.mission_count_send(1, 1, len(items))
    while (asked := expect(link, "MISSION_REQUEST", "MISSION_ACK")).get_type() != "MISSION_ACK":
        item = items[asked.seq]
        scale = 1 if item.frame == MAV.MAV_FRAME_MISSION else 1e7
        link.mav.mission_item_int_send(
            *(1, 1, asked.seq, item.frame, item.command, 0, 1),
            *(item.param1, item.param2, item.param3, item.param4),
            *(round(item.x * scale), round(item.y * scale), item.z),
        )
    if asked.type != MAV.MAV_MISSION_ACCEPTED:
        raise RuntimeError(f"the mission was refused with result {asked.type}")


def fly(link: Any, items: list[Any]) -> tuple[list[Sample], float]:
    """The track from arming to touching down, and the camera's pitch half way along it."""
    link.mav.request_data_stream_send(1, 1, MAV.MAV_DATA_STREAM_ALL, 4, 1)
    while not expect(link, "SYS_STATUS").onboard_control_sensors_health & ALL_CHECKS_PASS:
        pass
    upload(link, items)
    deadline = time.monotonic() + 60
    while not link.motors_armed():
        if time.monotonic() > deadline:
            raise TimeoutError("the simulator did not arm")
        link.set_mode("AUTO")
        link.arducopter_arm()
        expect(link, "HEARTBEAT")
    track: list[Sample] = []
    pitches = []
    while link.motors_armed():
        heard = expect(link, "GLOBAL_POSITION_INT", "GIMBAL_DEVICE_ATTITUDE_STATUS")
        if heard.get_type() == "GLOBAL_POSITION_INT":
            place = (heard.lat / 1e7, heard.lon / 1e7, heard.relative_alt / 1e3)
            track.append(Sample(heard.time_boot_ms / 1e3, *place))
        else:
            pitches.append(math.degrees(2 * math.atan2(heard.q[2], heard.q[0])))
    while track[-1].height_m < 0.2:
        track.pop()
    return track, pitches[len(pitches) // 2]


def off_route_m(track: list[Sample], items: list[Any]) -> tuple[float, float]:
    """The most that the track is beside, and above or below, the nearest point of the mission."""
    east = math.cos(math.radians(track[0].lat))

    def point(lat: float, lon: float, height_m: float) -> list[float]:
        return [METRES_PER_DEGREE * lon * east, METRES_PER_DEGREE * lat, height_m]

    corners = [point(item.x, item.y, item.z) for item in items[1:] if item.x or item.y]
    route = np.array([point(items[0].x, items[0].y, 0), *corners])
    starts, legs = route[:-1], np.diff(route, axis=0)
    beside_m = above_m = 0.0
    for at in track:
        offsets = np.array(point(at.lat, at.lon, at.height_m)) - starts
        shares = (offsets * legs).sum(axis=1) / (legs**2).sum(axis=1).clip(1e-9)
        misses = offsets - shares.clip(0, 1)[:, None] * legs
        miss = misses[np.linalg.norm(misses, axis=1).argmin()]
        beside_m, above_m = max(beside_m, math.hypot(*miss[:2])), max(above_m, abs(miss[2]))
    return beside_m, above_m


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the output of plan")
    parser.add_argument("--binary", type=Path, required=True, help="arducopter")
    parser.add_argument("--defaults", type=Path, required=True, help="its copter.parm")
    parser.add_argument("--strong", action="store_true", help="lean to 45 degrees, not 30")
    parser.add_argument("--instance", type=int, default=0, help="for runs side by side")
    arguments = parser.parse_args()

    plan = json.loads((arguments.folder / "plan.json").read_text())
    tours = [tour for tour in plan["tours"] if tour["nodes"]]
    rows = []
    for tour in tours:
        name = f"{tour['drone'] + 1:02}-*flight-{tour['sortie'] + 1}.waypoints"
        [file] = (arguments.folder / "missions").glob(name)
        loader = mavwp.MAVWPLoader()
        items = [loader.wp(index) for index in range(loader.load(str(file)))]
        with simulator(arguments, plan, items[0]) as link:
            track, pitch = fly(link, items)
        flown_s = track[-1].time_s - track[0].time_s
        rows.append(
            [
                file.stem,
                f"{tour['time_s']:.0f}",
                f"{flown_s:.0f}",
                f"{100 * (flown_s / tour['time_s'] - 1):+.1f}",
                *(f"{metres:.1f}" for metres in off_route_m(track, items)),
                f"{pitch:.0f}",
            ]
        )
    print_table(
        [
            "flight",
            "timetable, s",
            "flown, s",
            "late, %",
            "beside, m",
            "above or below, m",
            "camera",
        ],
        rows,
    )


if __name__ == "__main__":
    main()
