"""Several drones at once: their spots, heights, ground and own figures."""

import re
import zipfile
from itertools import combinations

import pytest
from program import saved
from shapely import MultiPoint, box, union_all

AREA = box(0, 0, 900, 700)


def test_the_same_command_gives_the_same_files_and_another_plan_another_id(ground):
    def files(**options):
        ground.plan(box(0, 0, 400, 400), drones=2, iterations=None, **options)
        return {
            file.name: file.read_bytes()
            for file in [*ground.out.glob("missions/*"), ground.out / "report.html"]
        }

    first = files()
    assert files() == first
    found = ground.plan(box(0, 0, 400, 400), drones=2, swath=31)
    plan_id = found.plan["id"].encode()
    assert plan_id not in first["report.html"]
    assert found.plan["id"] in found.stdout
    stem = ground.out / "missions" / "02-drone-2-flight-1"
    for file in (ground.out / "report.html", *map(stem.with_suffix, (".plan", ".kml", ".geojson"))):
        assert plan_id in file.read_bytes()
    assert plan_id in zipfile.ZipFile(stem.with_suffix(".kmz")).read("wpmz/template.kml")


def test_each_drone_keeps_to_its_own_part(ground):
    found = ground.plan(AREA, drones=3, iterations=20_000)
    parts = [
        MultiPoint(
            [
                ground.projection(*lane[end][::-1])
                for lane in tour["lanes"]
                for end in ("from", "to")
            ]
        ).convex_hull
        for tour in found.tours
    ]
    assert sum((one & other).area for one, other in combinations(parts, 2)) < 0.15 * AREA.area


def test_wider_spots_save_what_the_crew_is_told(ground):
    tight = ground.plan(AREA, drones=3, iterations=20_000)
    minutes, seconds = re.search(
        r"--spot-spacing 30.*about (\d+):(\d+) sooner", tight.stdout
    ).groups()
    wide = ground.plan(AREA, drones=3, iterations=20_000, spot_spacing=30)
    saved_s = tight.plan["makespan_s"] - wide.plan["makespan_s"]
    assert saved_s == pytest.approx(60 * int(minutes) + int(seconds), abs=35)
    assert not wide.conflicts
    assert "--spot-spacing" not in wide.stdout


def test_twenty_drones_stay_under_the_ceiling_and_the_idle_are_explained(ground):
    found = ground.plan(AREA, drones=20, ceiling=80)
    assert max(mission.height for mission in found.missions) == 80
    assert len(found.missions) < 20
    assert "left on the ground, as the way out, and taking turns" in found.stderr
    assert not found.conflicts
    assert "above the ceiling of 80" in ground.refusal(AREA, ceiling=80, altitude=90)


def test_each_drone_flies_by_its_own_figures(ground):
    fleet = saved(
        ground.folder / "fleet.csv",
        "name,Height (ft),swath,FOV,reserve (%),climb,descent (m/s),aircraft type\n"
        "wide,300,,60,,,,ardupilot\n"
        "narrow,,30 m,,50,5,3,M30T\n",
    )
    found = ground.plan(AREA, fleet=fleet, swath=None, flight_time="20min")
    wide, narrow = found.missions
    assert (wide.height, narrow.height) == (pytest.approx(91.44), 60)
    seen = union_all([wide.path.buffer(84.47 / 2), narrow.path.buffer(15)])
    assert (seen & AREA).area / AREA.area == pytest.approx(found.plan["coverage"], abs=0.002)
    assert found.plan["coverage"] > 0.99
    assert wide.path.length + narrow.path.length < 0.7 * AREA.area / 30
    assert found.tours[1]["time_s"] == pytest.approx(narrow.seconds() - 12 - 50 / 3, abs=0.1)
    assert found.tours[1]["time_s"] <= 600
    assert [mission.file["mission"]["firmwareType"] for mission in found.missions] == [3, 12]
    with zipfile.ZipFile(ground.out / "missions" / "02-narrow-flight-1.kmz") as archive:
        assert b"<wpml:droneEnumValue>67<" in archive.read("wpmz/waylines.wpml")


def test_a_narrow_camera_takes_over_the_lanes_of_a_wide_one(ground):
    fleet = saved(ground.folder / "fleet.json", [{"swath_m": 90}, {"type": "Phantom"}])
    assert "'Phantom', which is ignored" in ground.plan(AREA, fleet=fleet).stderr
    found = ground.replan([{"status": "lost"}, {"status": "ready", "battery_percent": 100}])
    assert found.coverage(AREA, 30) > 0.99


def test_a_cap_on_waypoints_splits_the_flights(ground):
    found = ground.plan(AREA, max_waypoints=20)
    assert max(len(mission.points) for mission in found.missions) == 20
    assert found.coverage(AREA, 30) > 0.99
