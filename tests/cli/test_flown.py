"""The flight model against tracks that ArduCopter's simulator flew."""

import csv

import pytest
from program import BUILD, execute, public
from pymavlink import mavwp
from pyproj import Proj


@pytest.mark.parametrize(
    "track", ["hills", "slopes", "turns_10", "turns_15", "valley", "wind_strong", "zones_15"]
)
def test_the_model_is_within_4_percent_of_the_track(track):
    loader = mavwp.MAVWPLoader()
    count = loader.load(str(public(f"flown/{track.removesuffix('_strong')}.waypoints")))
    home, *items = (loader.wp(index) for index in range(count))
    metres = Proj(proj="aeqd", lat_0=home.x, lon_0=home.y, ellps="WGS84")
    speed, lines = 10, []
    for item in items:
        if item.command == 178:
            speed = item.param2
        elif item.command in (16, 22):
            lines.append("{} {} {} {}".format(*metres(item.y, item.x), item.z, speed))
    modelled = float(execute(BUILD / "time_mission", input="\n".join(lines)).stdout)
    with public(f"flown/{track}.csv").open() as file:
        flown = float(list(csv.DictReader(file))[-1]["time_s"])
    print(f"{track}: {100 * (modelled / flown - 1):+.1f}%")
    assert modelled == pytest.approx(flown, rel=0.04)
