"""Kinds of input that break coverage planners."""

import csv
import json
import math
import random
from itertools import pairwise

import pytest
from ground import Ground
from program import saved
from pyproj import Geod, Transformer
from shapely import LineString, MultiPoint, MultiPolygon, Point, Polygon, box, make_valid, union_all
from shapely.affinity import rotate

SQUARE = box(0, 0, 400, 400)


def test_a_zone_over_the_edge(ground):
    zone = box(-50, 300, 450, 450)
    found = ground.plan(SQUARE, zones=[zone])
    assert found.paths.distance(zone) >= 10
    assert found.coverage(SQUARE - zone, 30) > 0.99
    assert found.plan["coverage"] == pytest.approx(found.coverage(SQUARE - zone, 30), abs=1e-3)


@pytest.mark.parametrize("degrees", range(0, 360, 15))
def test_no_link_cuts_a_small_zone(ground, degrees):
    area, *zones = (
        rotate(box(*corners), degrees, origin=(0, 0))
        for corners in [(0, 0, 50, 50), (10, 10, 15, 25), (20, 20, 25, 25)]
    )
    found = ground.plan(area, zones=zones, swath=3, margin=1, iterations=200)
    assert found.paths.distance(union_all(zones)) >= 1
    assert found.coverage(area - union_all(zones), 3) > 0.99


@pytest.mark.parametrize("launch", [(50, 50), (0, 0), (3, 150)])
def test_no_leg_leaves_a_notched_fence(ground, launch):
    area = box(0, 0, 300, 300) - box(100, 100, 200, 300)
    found = ground.plan(area, launch, fence=area)
    assert area.buffer(0.002).covers(found.paths)
    assert found.coverage(area, 30) > 0.99


def test_the_ways_out_and_home_go_round(ground):
    zone = box(100, -100, 200, 100)
    found = ground.plan(box(300, -100, 500, 100), zones=[zone])
    assert found.paths.distance(zone) >= 10
    assert "straight return home" in found.stderr


@pytest.mark.parametrize("launch", [(150, 150), (100, 150)])
def test_a_launch_in_a_zone_is_refused(ground, launch):
    assert "no-fly zone 'zone 2'" in ground.refusal(
        SQUARE, launch, zones=[box(0, 0, 9, 9), box(100, 100, 200, 200)]
    )


@pytest.mark.parametrize(
    "zones", [[box(200, 0, 250, 400)], [box(200, 0, 250, 195), box(200, 210, 250, 400)]]
)
def test_ground_that_is_cut_off_is_reported(ground, zones):
    found = ground.plan(SQUARE, (50, 50), zones=zones, fence=SQUARE)
    assert found.coverage(box(0, 0, 200, 400), 30) > 0.99
    assert found.paths.bounds[2] < 200
    assert found.plan["unreachable_m2"] == pytest.approx(60_000, rel=0.02)
    assert "ha are unreachable" in found.stderr


def test_both_lobes_of_a_bow_tie_are_searched(ground):
    bow_tie = Polygon([(0, 0), (200, 200), (200, 0), (0, 200)])
    found = ground.plan(bow_tie)
    assert found.coverage(bow_tie, 30) > 0.99
    assert "crosses itself" in found.stderr


def test_hopeless_input_is_refused_with_its_cause(ground):
    assert "the limit is 1000000" in ground.refusal(box(0, 0, 1000, 1000), swath=0.01)
    assert "collinear" in ground.refusal(Polygon([(0, 0), (100, 100), (300, 300)]))


@pytest.mark.parametrize("area", [box(50, 0, 550, 12), box(50, 0, 56, 5), box(50, 0, 50.5, 0.5)])
def test_a_strip_or_a_speck_takes_one_pass(ground, area):
    found = ground.plan(area)
    assert found.coverage(area, 30) > 0.994
    assert sum(waypoint["searching"] for waypoint in found.plan["waypoints"]) == 1


def test_lanes_follow_the_long_side_and_leave_no_strip(ground):
    area = rotate(box(0, 0, 105, 300), 3, origin=(0, 0))
    found = ground.plan(area, swath=20)
    long_legs = [
        (a, b) for a, b in pairwise(found.missions[0].path.coords) if math.dist(a, b) > 200
    ]
    along = [math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) % 180 for a, b in long_legs]
    assert sum(abs(degrees - 93) < 0.1 for degrees in along) >= 5
    assert found.coverage(area, 20) > 0.994
    for strip in (box(0, 0, 3, 300), box(102, 0, 105, 300)):
        assert found.coverage(rotate(strip, 3, origin=(0, 0)), 20) > 0.9


def test_one_flight_per_battery(ground):
    area = box(0, 0, 1000, 1000)
    options = {"speed": 8, "flight_time": "15min"}
    first = ground.plan(area, (-1000, 0), **options)
    assert len(first.missions) == 1
    assert f"it would take {first.plan['more_flights']} more flights" in first.stderr
    every = ground.plan(area, (-1000, 0), sorties="auto", swap_time="4min", **options)
    assert abs(len(every.missions) - 1 - first.plan["more_flights"]) <= 2
    assert every.coverage(area, 30) > 0.99
    assert max(mission.seconds() for mission in every.missions) <= 720
    for earlier, later in pairwise(every.plan["tours"]):
        assert later["begins_s"] == pytest.approx(earlier["begins_s"] + earlier["time_s"] + 240)
    message = ground.refusal(area, (-4000, 0), **options)
    assert "nothing is in reach" in message
    assert "s more than the 720 s" in message


def test_no_file_has_more_waypoints_than_its_target_takes(ground):
    area = box(0, 0, 700, 700)
    found = ground.plan(area, swath=2.5, flight_time="10h")
    assert len(found.missions) == 2
    assert max(len(mission.file["mission"]["items"]) for mission in found.missions) <= 500
    assert found.coverage(area, 2.5) > 0.99
    assert "split into 2 flights" in found.stderr
    assert "no Litchi file" in found.stderr
    assert all(
        len(file.read_text().splitlines()) <= 100 for file in ground.out.glob("missions/*.csv")
    )


def test_the_same_ground_gives_the_same_plan_however_it_is_drawn(ground):
    squares = [box(0, 0, 200, 200), box(400, 0, 600, 150)]
    drawings = [
        squares,
        squares[::-1],
        [MultiPolygon(squares)],
        [LineString(square.exterior) for square in squares],
    ]
    outcomes = [ground.plan(ground.file("area", *shapes)) for shapes in drawings]
    assert outcomes[0].coverage(union_all(squares), 30) > 0.99
    assert all(outcome.paths.equals_exact(outcomes[0].paths, 0.002) for outcome in outcomes)


def test_an_area_in_projected_metres(ground):
    to_utm = Transformer.from_crs("EPSG:4326", "EPSG:32632")
    ring = [to_utm.transform(*ground.lat_lon(*point)) for point in SQUARE.exterior.coords]
    drawn = {"type": "Polygon", "coordinates": [ring]}
    assert "has no crs" in ground.refusal(saved(ground.folder / "utm.json", drawn))
    drawn["crs"] = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}
    assert ground.plan(saved(ground.folder / "utm.json", drawn)).coverage(SQUARE, 30) > 0.99


def test_swapped_latitude_and_longitude_are_suspected(ground):
    assert "swapped" in ground.refusal(SQUARE, "8.0,47.0")
    rows = "".join("{1},{0}\n".format(*ground.lat_lon(*point)) for point in SQUARE.exterior.coords)
    swapped = saved(ground.folder / "swapped.csv", rows)
    assert "swapped" in ground.refusal(swapped)
    assert "swapped" in ground.refusal(SQUARE, no_fly=swapped)


@pytest.mark.parametrize("origin", [(-16.8, 179.998), (-77.4, -70.6)])
def test_distances_are_right_on_the_date_line_and_near_the_pole(tmp_path, origin):
    found = Ground(tmp_path, origin).plan(SQUARE)
    lats, lons = zip(*(waypoint["position"] for waypoint in found.plan["waypoints"]), strict=True)
    assert Geod(ellps="WGS84").line_length(lons, lats) == pytest.approx(
        found.missions[0].path.length, rel=1e-3
    )
    assert found.plan["tours"][0]["time_s"] == pytest.approx(found.missions[0].seconds(), rel=1e-3)
    assert found.plan["area_m2"] == pytest.approx(160_000, rel=1e-3)
    assert found.coverage(SQUARE, 30) > 0.99


def fleet_file(ground, launches, names="abc"):
    drones = [
        {"name": name, "launch": ground.lat_lon(*launch)}
        for name, launch in zip(names, launches, strict=False)
    ]
    return saved(ground.folder / "fleet.json", {"drones": drones})


def test_like_drones_share_the_work_and_a_far_one_stays_down(ground):
    shared = ground.plan(SQUARE, drones=3, flight_time="25min")
    seconds = [mission.seconds() for mission in shared.missions]
    assert len(seconds) == 3
    assert max(seconds) < 1.1 * min(seconds)
    assert len({mission.height for mission in shared.missions}) == 3
    assert not shared.conflicts

    apart = ground.plan(
        SQUARE, fleet=fleet_file(ground, [(0, 0), (0, 0), (5000, 0)]), flight_time="25min"
    )
    assert [bool(tour["nodes"]) for tour in apart.plan["tours"]] == [True, True, False]
    assert "stays on the ground" in apart.stdout


def test_a_crowd_of_drones_is_no_slower_than_a_few(ground):
    few, crowd = (ground.plan(SQUARE, drones=count).plan["makespan_s"] for count in (3, 12))
    assert crowd < 1.15 * few


def test_the_low_battery_rule_holds_on_lanes_and_costs_no_ground(ground):
    area = box(0, 0, 700, 300)
    found = ground.plan(area, flight_time="12min", low_battery="55:300", sorties="auto")
    assert found.coverage(area, 30) > 0.99
    late = [
        point
        for point in found.plan["waypoints"]
        if point["searching"] and point["time_s"] > 0.45 * 720
    ]
    assert late
    assert all(math.hypot(*ground.projection(*point["position"][::-1])) <= 300.01 for point in late)


def test_hostile_names_stay_text(ground, page):
    names = ["</script><script>throw 1</script>", "=1+1", "../x"]
    area = ground.file("area", SQUARE, names=names)
    ground.plan(area, fleet=fleet_file(ground, [(0, 0)] * 3, names))
    assert sorted(file.name for file in ground.folder.rglob("*.plan")) == [
        "01-script-script-throw-1-script-flight-1.plan",
        "02-1-1-flight-1.plan",
        "03-x-flight-1.plan",
    ]
    for file in ground.out.glob("missions/*.csv"):
        assert all(
            math.isfinite(float(cell)) for row in list(csv.reader(file.open()))[1:] for cell in row
        )
    assert (
        json.loads((ground.out / "missions/02-1-1-flight-1.geojson").read_text())["features"][0][
            "properties"
        ]["drone"]
        == "=1+1"
    )
    page.goto((ground.out / "report.html").as_uri())
    assert names[0] in page.inner_text("h1")
    assert all(name in page.inner_text("#timetable") for name in names)


def test_last_seen_draws_a_short_battery_to_it(ground):
    area = box(-600, 0, 600, 400)
    for east in (-450, 450):
        found = ground.plan(
            area, flight_time="8min", last_seen=ground.place(east, 200), iterations=10000
        )
        assert found.coverage(Point(east, 200).buffer(100), 30) > 0.7
        assert found.coverage(Point(-east, 200).buffer(100), 30) < 0.1


def test_a_camera_gives_the_swath_and_a_high_flight_a_warning(ground):
    found = ground.plan(SQUARE, swath=None, fov=90, overlap=75, altitude=130)
    assert found.plan["survey"]["swath_m"] == pytest.approx(65)
    assert "above 120 m" in found.stderr


def test_nested_outlines_are_listed_and_can_be_picked(ground):
    file = ground.file("area", box(-500, -500, 900, 900), SQUARE, names=["Boundary", "Sector A"])
    assert "1: 'Boundary' (196.00 ha), 2: 'Sector A' (16.00 ha)" in ground.refusal(file)
    for choice in ("sector a", "2"):
        assert ground.plan(file, pick=choice).plan["area_m2"] == pytest.approx(160_000)


@pytest.mark.parametrize("seed", range(16))
def test_random_missions_never_enter_a_zone_or_overrun(ground, seed):
    draw = random.Random(seed)

    def blob(x, y, size, count):
        return Polygon(
            [(x + draw.uniform(0, size), y + draw.uniform(0, size)) for _ in range(count)]
        )

    area = (
        blob(60, 0, 700, 9)
        if seed % 2
        else MultiPoint(blob(60, 0, 700, 9).exterior.coords).convex_hull
    )
    zones = [blob(draw.uniform(20, 600), draw.uniform(-50, 600), 200, 5) for _ in range(seed % 5)]
    wind = (round(draw.uniform(0, 5), 1), draw.randrange(360))
    margin = draw.choice([0, 2, 10, 25])
    drones = [
        {
            "flight_time_s": draw.uniform(350, 900),
            "speed_mps": draw.uniform(8, 16),
            "launch": ground.lat_lon(-draw.choice([0, 90]), 0),
        }
        for _ in range(draw.randint(1, 4))
    ]
    found = ground.plan(
        area,
        zones=zones,
        fleet=saved(ground.folder / "fleet.json", drones),
        margin=margin,
        wind="{}@{}".format(*wind),
        swath=draw.uniform(25, 60),
        sorties=draw.choice([1, 2, "auto"]),
        planner=["search", "gb", "search", "dp", "search", "cv-opt", "cv-ax"][seed % 7],
        iterations=500,
    )
    flown = [tour for tour in found.plan["tours"] if tour["nodes"]]
    assert flown
    assert not found.conflicts
    for tour, mission in zip(flown, found.missions, strict=True):
        assert mission.asks_what_the_wind_allows(drones[tour["drone"]]["speed_mps"], wind)
        assert mission.seconds() <= 0.8 * drones[tour["drone"]]["flight_time_s"]
        assert mission.seconds() == pytest.approx(tour["time_s"], abs=0.2)
        assert all(mission.path.distance(make_valid(zone)) > margin for zone in zones)
