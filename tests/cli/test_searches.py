"""Searches that are not plain polygons: corridors, circles, and areas to stay inside."""

import math
import random
from itertools import pairwise

import pytest
import zone_files as files
from program import saved
from shapely import LineString, MultiPolygon, Point, box
from shapely.ops import substring
from zone_files import Feature


def winding(seed, length=5000):
    """A trail that swings 30 to 50 degrees to either side, every 1.2 to 1.8 km."""
    draw = random.Random(seed)
    swing, wave = math.radians(draw.uniform(30, 50)), draw.uniform(1200, 1800)
    points = [(0.0, 0.0)]
    for metres in range(0, length, 10):
        heading = swing * math.sin(math.tau * metres / wave)
        points.append(
            (points[-1][0] + 10 * math.cos(heading), points[-1][1] + 10 * math.sin(heading))
        )
    return LineString(points)


@pytest.mark.parametrize("seed", range(3))
def test_lanes_follow_the_bends_of_a_corridor(ground, seed):
    trail = winding(seed)
    found = ground.plan(files.gpx(ground, [Feature("Trail", trail)]), corridor=60)
    corridor = trail.buffer(30)
    rows = found.missions[0].timed()
    ratio = (rows[-3, 3] - rows[1, 3]) / (corridor.area / (30 * 10))
    print(f"{ratio:.3f} of the ideal, {100 * found.coverage(corridor, 30):.2f}% seen")
    assert ratio <= 1.15
    assert found.coverage(corridor, 30) > 0.985
    assert corridor.covers(found.paths)


@pytest.mark.parametrize(("width", "drones"), [(20, 1), (90, 1), (140, 3)])
def test_a_corridor_of_any_width_goes_round_a_zone(ground, width, drones):
    trail = winding(7, 1500)
    zone = trail.interpolate(700).buffer(25)
    file = files.kml(ground, [Feature("River", trail)])
    found = ground.plan(file, corridor=width, drones=drones, zones=[zone])
    assert found.coverage(trail.buffer(width / 2) - zone, 30) > 0.985
    assert found.paths.distance(zone) >= 10
    assert not found.conflicts


def test_a_track_that_comes_back_on_itself_or_forks_is_searched_once(ground):
    trail = winding(3, 2000)
    branch = LineString([trail.interpolate(1000), (900, 900)])
    there_and_back = LineString([*trail.coords, *substring(trail, 2000, 500).coords])
    file = files.gpx(ground, [Feature("Walked", there_and_back), Feature("Branch", branch)])
    found = ground.plan(file, corridor=50)
    assert found.coverage((trail | branch).buffer(25), 30) > 0.99
    assert found.paths.length < 2.15 * (trail.length + branch.length)


@pytest.mark.parametrize("drawn", ["line", "outline"])
def test_a_shore_is_followed_round(ground, drawn):
    lake = Point(500, 0).buffer(480)
    found = ground.plan(LineString(lake.exterior) if drawn == "line" else lake, corridor="200ft")
    assert found.coverage(lake.exterior.buffer(30), 30) > 0.985
    assert not found.paths.intersects(lake.buffer(-100))


@pytest.mark.parametrize("write", [files.kml, files.gpx])
def test_a_trail_without_a_width_gets_a_warning_that_names_the_option(ground, write):
    trail = Feature("Trail", LineString([(0, 0), (300, 50), (300, 300)]))
    assert "--corridor" in ground.plan(write(ground, [trail])).stderr
    beside = ground.plan(write(ground, [trail, Feature("Field", box(0, 0, 90, 90))]))
    assert "--corridor WIDTH searches along lines: the line 'Trail'" in beside.stderr
    straight = Feature("Road", LineString([(0, 0), (300, 0)]))
    assert "--corridor" in ground.refusal(write(ground, [straight]))


def test_a_corridor_scan_has_its_own_width_and_its_fence(ground):
    line, fence = LineString([(0, 0), (400, 0), (600, 300)]), box(-100, -100, 800, 500)
    scan = {
        "complexItemType": "CorridorScan",
        "CorridorWidth": 50,
        "polyline": [ground.lat_lon(*point) for point in line.coords],
    }
    outline = {"inclusion": True, "polygon": [ground.lat_lon(*at) for at in fence.exterior.coords]}
    plan = {"fileType": "Plan", "mission": {"items": [scan]}, "geoFence": {"polygons": [outline]}}
    found = ground.plan(saved(ground.folder / "scan.plan", plan))
    assert found.plan["area_m2"] == pytest.approx(line.buffer(25).area, rel=0.01)
    assert found.coverage(line.buffer(25), 30) > 0.99
    assert len(found.plan["survey"]["fences"]) == 1
    after = ground.replan([{"status": "ready", "battery_percent": 100}])
    assert after.coverage(line.buffer(25), 30) > 0.99


def test_a_circle_round_the_place_last_seen_needs_no_file(ground):
    found = ground.plan(None, last_seen=ground.place(100, 100), radius="0.25km")
    assert found.plan["area_m2"] == pytest.approx(math.pi * 250**2, rel=1e-4)
    assert found.coverage(Point(100, 100).buffer(250), 30) > 0.99
    assert "--radius" in ground.refusal(None, last_seen=ground.place(100, 100))
    assert "--last-seen" in ground.refusal(None, radius=100)


@pytest.mark.parametrize(
    "area",
    [
        box(0, 0, 500, 500) - box(150, 150, 350, 350),
        box(0, 0, 500, 500) - box(150, 100, 350, 500),
    ],
)
def test_holes_and_bays_are_said_and_can_be_kept_out_of(ground, area):
    free = ground.plan(area, (490, 490), drones=2)
    assert not area.buffer(15).covers(free.paths)
    assert "--stay-inside" in free.stderr
    assert "holes or bays" in (ground.out / "report.html").read_text()
    kept = ground.plan(area, (490, 490), drones=2, stay_inside=True)
    assert area.buffer(0.06).covers(kept.paths)
    assert kept.coverage(area, 30) > 0.99
    assert "holes or bays" not in kept.stderr


def test_staying_inside_leaves_only_for_the_launch_and_for_another_part(ground):
    area = MultiPolygon([box(0, 0, 300, 300) - box(100, 100, 200, 200), box(400, 0, 600, 300)])
    zone = box(-150, -60, -100, 60)
    found = ground.plan(area, (-300, 0), zones=[zone], stay_inside=True)
    assert found.coverage(area, 30) > 0.99
    assert found.paths.distance(zone) >= 10
    legs = [LineString(leg) for leg in pairwise(found.missions[0].path.coords)]
    assert sum((leg - area.buffer(0.06)).length for leg in legs) < 2 * (350 + 110)
    stray = {"position": (150, 150), "battery_percent": 90, "waypoints_reached": 0}
    after = ground.replan([stray])
    assert after.coverage(area, 30) > 0.99
    assert not after.tours[0]["stranded"]


@pytest.mark.parametrize("swath", [2.2, 2.5, 2.7])
def test_a_narrow_ring_is_not_given_up_for_a_few_seconds(ground, swath):
    hole = Point(0, 0).buffer(14, quad_segs=2)
    ring = hole.buffer(3.4, join_style="mitre")
    found = ground.plan(ring, (15.5, 0), [hole], ring, swath=swath, margin=0.5, iterations=200)
    assert found.coverage(ring - hole, swath) > 0.99
