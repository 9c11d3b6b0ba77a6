"""Flights over terrain, measured against the formula that the terrain was made from."""

import json
import re
import shutil
import zipfile
from itertools import pairwise

import numpy as np
import pytest
from land import Land, hills
from program import run
from shapely import LineString, Point, box

AREA = box(50, 50, 600, 550)


def test_every_leg_keeps_clearance_and_ceiling_and_coverage_is_true(ground):
    land = Land(ground)
    found = ground.plan(
        AREA, terrain=land.file(), drones=3, swath=50, flight_time="9min", sorties="auto"
    )
    land.check(found)
    assert len(found.missions) > 3
    assert land.coverage(found, AREA, 50) == pytest.approx(found.plan["coverage"], abs=0.005)
    assert found.plan["coverage"] > 0.99
    for tour, mission in zip(found.tours, found.missions, strict=True):
        assert mission.seconds() == pytest.approx(tour["time_s"], rel=0.005)
        assert all(point[2] != 0 for point in mission.points)
    assert "taken as level" not in found.stdout


def test_without_terrain_the_ground_is_said_to_be_level(ground):
    assert "taken as level" in ground.plan(AREA).stdout


def test_a_narrow_band_is_kept_too(ground):
    land = Land(ground)
    found = ground.plan(AREA, terrain=land.file(), swath=50, clearance=45, ceiling=80)
    land.check(found, 45, 80)


def test_the_walls_of_a_gorge_are_seen(ground):
    land = Land(ground, lambda x, y: 900 + 260 * np.tanh((np.hypot(x - 700, y - 300) - 380) / 70))
    found = ground.plan(AREA, terrain=land.file(), swath=50, flight_time="5h")
    land.check(found)
    assert land.coverage(found, AREA, 50) > 0.98


def test_lanes_follow_the_contours_of_each_slope(ground):
    land = Land(ground, lambda x, y: 900 + 0.6 * np.maximum(x, y))
    found = ground.plan(box(0, 0, 900, 900), terrain=land.file(), swath=50, flight_time="3h")
    level = total = 0
    for start, end in pairwise(found.missions[0].points):
        length = np.hypot(*(end - start)[:2])
        total += length
        level += length * (abs(land.height(*end[:2]) - land.height(*start[:2])) < 0.15 * length)
    # One direction for both slopes would leave half of it on the climb.
    assert level / total > 0.7


def test_the_way_out_goes_round_a_hill(ground):
    land = Land(ground, lambda x, y: 500 + 300 * np.exp(-((x - 500) ** 2 + y**2) / 170**2))
    found = ground.plan(box(1000, -60, 1150, 60), terrain=land.file(), swath=50)
    land.check(found)
    assert found.paths.distance(Point(500, 0)) > 150


def test_the_ceiling_straight_down(ground):
    land = Land(ground, lambda x, y: 900 + 60 * np.tanh((x - 300) / 40))
    found = ground.plan(
        AREA, terrain=land.file(), swath=50, ceiling=100, ceiling_straight_down=True
    )
    points = land.flown(found.missions[0], 2)
    assert (points[:, 2] - land.height(points[:, 0], points[:, 1])).max() <= 100
    land.check(found)


def test_another_datum_gives_the_same_missions(ground):
    one = ground.plan(AREA, terrain=Land(ground).file(), swath=50, drones=2).missions
    geoid = Land(ground, lambda x, y: hills(x, y) - 35 + 2e-5 * x)
    other = ground.plan(AREA, terrain=geoid.file(), swath=50, drones=2).missions
    for first, second in zip(one, other, strict=True):
        assert np.allclose(first.points, second.points, atol=1)


def test_a_replan_needs_only_the_plan_file(ground):
    land = Land(ground)
    terrain = land.file()
    first = ground.plan(AREA, terrain=terrain, swath=50, drones=2)
    terrain.unlink()
    (ground.folder / "bare").mkdir()
    shutil.copy(ground.out / "plan.json", ground.folder / "bare")
    states = [
        {
            "status": status,
            "position": mission.points[5][:2],
            "battery_percent": 90,
            "waypoints_reached": 6,
        }
        for status, mission in zip(["flying", "out"], first.missions, strict=True)
    ]
    zone = Point(450, 450).buffer(40)
    found = ground.replan(states, source="bare", no_fly=[ground.zone(zone)])
    land.check(found)
    assert found.missions[0].points[0] == pytest.approx(first.missions[0].points[5], abs=1)
    assert found.plan["coverage"] > 0.98


def test_a_drone_sent_to_a_higher_spot_keeps_the_datum_of_its_take_off(ground):
    land = Land(ground)
    first = ground.plan(AREA, terrain=land.file(), swath=50).missions[0]
    state = {"position": first.points[5][:2], "battery_percent": 90, "waypoints_reached": 6}
    found = ground.replan([state | {"launch": ground.lat_lon(620, 0)}])
    distances = land.distances(land.flown(found.missions[0], datum=(0, 0)))
    assert 30 <= distances.min() <= distances.max() <= 120
    assert found.missions[0].height > land.height(620, 0) - land.height(0, 0) + 30


def test_the_return_height_clears_the_ridge_that_hides_the_drone(ground):
    land = Land(ground)
    found = ground.plan(
        box(-200, 600, 0, 800),
        terrain=land.file(),
        swath=50,
    )
    [tour], [mission] = found.tours, found.missions
    highest = max(
        land.height(*point.T).max()
        for point in (np.linspace(corner[:2], (0, 0), 200) for corner in mission.points)
    )
    needed = highest - land.height(0, 0) + 30
    assert needed <= tour["return_height_m"] <= needed + 25
    [kmz] = ground.out.glob("missions/*.kmz")
    waylines = zipfile.ZipFile(kmz).read("wpmz/waylines.wpml").decode()
    assert float(re.search(r"globalRTHHeight>([^<]+)", waylines)[1]) == tour["return_height_m"]

    eye = np.array([0, 0, land.height(0, 0) + 1.7])
    hidden_rows = 0
    for x, y, height, seconds in mission.samples(0)[::20]:
        sight = np.linspace(eye, (x, y, height + land.height(0, 0)), 200)[10:]
        gap = (sight[:, 2] - land.height(sight[:, 0], sight[:, 1])).min()
        said = any(begins <= seconds <= ends for begins, ends in tour["out_of_sight_s"])
        assert said or gap > -5
        assert not said or y > 300
        hidden_rows += said
    assert hidden_rows > 5
    assert "hide these from their pilots" in found.stderr


def test_the_kml_has_true_heights(ground):
    land = Land(ground)
    found = ground.plan(AREA, terrain=land.file(), swath=50)
    [kml] = [file.read_text() for file in ground.out.rglob("*flight-1.kml")]
    assert "<altitudeMode>absolute<" in kml
    heights = [
        float(word.split(",")[2]) for word in re.search(r"coordinates>([^<]+)", kml)[1].split()
    ]
    asked = [point[2] + land.height(0, 0) for point in found.missions[0].points]
    assert heights == pytest.approx(asked, abs=1)


def test_the_report_shades_the_relief_and_draws_each_profile(ground, page):
    ground.plan(AREA, terrain=Land(ground).file(), swath=50, drones=2)
    page.goto((ground.out / "report.html").as_uri())
    assert page.evaluate("""async () => {
        const picture = new Image()
        picture.src = document.querySelector('#map image').getAttribute('href')
        await picture.decode()
        return picture.width > 50
    }""")
    assert page.locator("svg.profile polyline").count() == 2
    assert "Terrain is not considered" not in page.inner_text("body")


def test_a_stored_terrain_with_a_short_row_is_refused(ground):
    land = Land(ground)
    first = ground.plan(AREA, terrain=land.file(), swath=50)
    plan = first.plan
    plan["survey"]["terrain"]["heights_dm"][3].pop()
    (ground.out / "plan.json").write_text(json.dumps(plan))
    (ground.folder / "state.json").write_text(
        '{"drones": [{"name": "drone-1", "status": "ready"}]}'
    )
    done = run(
        "replan",
        ground.out,
        "--state",
        ground.folder / "state.json",
        "--out",
        ground.folder / "next",
        code=2,
    )
    assert "heights_dm[3]" in done.stderr


@pytest.mark.parametrize(
    ("height", "options", "warning"),
    [
        (lambda x, y: 2100 + 0 * x, {}, "air is thin"),
        (lambda x, y: 9500 + 0 * x, {}, "look like feet"),
        (hills, {"cell": 100}, "too coarse"),
        (lambda x, y: 900 + 0.5 * x, {"cell": 30}, "launch spot is on a slope"),
    ],
)
def test_doubtful_ground_is_warned_of(ground, height, options, warning):
    small = box(50, 50, 200, 200)
    assert warning in ground.plan(small, terrain=Land(ground, height).file(**options)).stderr
    plain = Land(ground, lambda x, y: 300 + 0.05 * x)
    assert ground.plan(small, terrain=plain.file()).stderr == ""


@pytest.mark.parametrize(
    "marks",
    [{"written": value} for value in (-32768, -32767, -9999, -1, 0, -3.4e38, np.nan)]
    + [{"written": 55, "declared": 55}],
    ids=str,
)
def test_a_small_void_is_filled_on_the_safe_side(ground, marks):
    land = Land(ground)
    terrain = land.file(void=Point(150, 300).buffer(35), **marks)
    found = ground.plan(box(50, 200, 250, 400), terrain=terrain, swath=50)
    land.check(found)
    assert "small voids" in found.stderr
    assert found.plan["coverage"] > 0.98


def test_a_large_void_is_kept_out_of_unless_its_height_is_given(ground):
    land = Land(ground, lambda x, y: np.clip(0.4 * (350 - x), 0, 80))
    sea = box(350, -900, 1500, 1500)
    terrain = land.file(void=sea)
    found = ground.plan(AREA, terrain=terrain, swath=50)
    assert found.paths.distance(sea) >= 30
    assert re.search(r"no heights for 12\.\d\d ha", found.stderr)
    assert found.plan["coverage"] < 0.56

    found = ground.plan(AREA, terrain=terrain, swath=50, missing_height=0)
    land.check(found)
    assert found.plan["coverage"] > 0.99


def test_flights_stay_on_the_grid_and_start_on_it(ground):
    terrain = Land(ground).file(bounds=(-200, -200, 400, 900))
    found = ground.plan(AREA, terrain=terrain, swath=50)
    assert found.paths.distance(LineString([(400, -200), (400, 900)])) >= 30
    assert "no heights for" in found.stderr
    assert "height the terrain does not give" in ground.refusal(AREA, (500, 0), terrain=terrain)
