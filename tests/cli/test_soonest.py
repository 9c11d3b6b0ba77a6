"""Plans for the soonest find, measured on people dropped by the belief."""

import json
import math

import numpy as np
import pytest
from land import Land
from people import by_cells, by_rings, check_curve, found_at, stated
from program import BUILD, execute, refusal, saved, tool
from shapely import LineString, Point, box, contains_xy

RINGS = (120, 250, 450, 900)
WEST, EAST = box(-400, 50, -20, 450), box(20, 50, 400, 450)


def by_the_rings(ground, **options):
    usual = {"last_seen": ground.place(150, 100), "rings": ",".join(map(str, RINGS))}
    return ground.plan(
        None, **usual | {"flight_time": "20min", "swath": 50, "iterations": 30_000} | options
    )


def outlines(ground, *features):
    listed = [
        {"type": "Feature", "properties": properties, "geometry": ground.geometry(shape)}
        for shape, properties in features
    ]
    return saved(
        ground.folder / "outlines.geojson", {"type": "FeatureCollection", "features": listed}
    )


def per_area(found, key):
    return [area[key] for area in found.plan["outlook"]["areas"]]


def peak_and_path(x, y):
    return 100 * np.exp(-((x - 200) ** 2 + (y - 100) ** 2) / 150**2) + 40 * (abs(x + 300) < 15)


def chances_file(ground):
    return Land(ground, peak_and_path).file("chances", (-615, -600, 585, 600), 30)


def people_of_that_file(draw):
    x, y = np.meshgrid(np.arange(-600, 585, 30), np.arange(-585, 600, 30))
    return by_cells(20_000, peak_and_path(x, y).round(2), (-615, -600), 30, draw)


@pytest.mark.parametrize(("detection", "sorties"), [(100, 1), (50, 2)])
def test_people_dropped_by_rings_are_found_as_the_curve_says(ground, detection, sorties):
    zone = box(250, 150, 380, 260)
    found = by_the_rings(
        ground, drones=3, zones=[zone], detection=detection, sorties=sorties, flight_time="12min"
    )
    draw = np.random.default_rng(1)
    people = by_rings(20_000, (150, 100), RINGS, draw)
    check_curve(found, found_at(people, found, 50, detection / 100, draw))
    assert found.paths.distance(zone) > 9.9
    assert not found.conflicts
    assert len(found.missions) == 3 * sorties
    assert all(mission.seconds() <= 0.8 * 720 for mission in found.missions)
    assert stated(found, 300) > 1.2 * stated(found, 300, "found_by_coverage")
    assert f"{math.floor(1000 * stated(found, 600)) / 10}% by 10 min" in found.stdout


@pytest.mark.parametrize("crs", [None, "EPSG:4326", "EPSG:32631", "EPSG:3857"])
def test_people_dropped_by_a_raster_in_any_crs_are_found_as_the_curve_says(ground, crs):
    file = chances_file(ground)
    if crs:
        warp = f"-t_srs {crs} -ts 400 400 -r near -ot Float32"
        execute(tool("gdalwarp"), *warp.split(), file, file := ground.folder / "chances.tif")
    found = ground.plan(None, probability=file, flight_time="15min", swath=50, iterations=60_000)
    draw = np.random.default_rng(2)
    check_curve(found, found_at(people_of_that_file(draw), found, 50, 1, draw))
    path = LineString([(-300, -600), (-300, 600)])
    assert path.intersection(found.paths.buffer(25)).length > 400


def test_an_area_within_a_raster_leaves_the_rest_of_the_chance_outside(ground):
    area = box(200, -300, 550, 500)
    found = ground.plan(area, probability=chances_file(ground), swath=50)
    people = people_of_that_file(np.random.default_rng(3))
    assert per_area(found, "probability") == [
        pytest.approx(contains_xy(area, *people.T).mean(), abs=0.015)
    ]


@pytest.mark.parametrize(
    ("west", "east", "shares"),
    [
        ({"probability": 0.1}, {"probability": "0,7"}, [0.1, 0.7]),
        ({"Probability": "20%"}, {}, [0.2, 0.8]),
        ({"POA": 1}, {"POA": 60}, [0.01, 0.6]),
        ({"probability": 50}, {"probability": 150 / 2}, [0.4, 0.6]),
        ({"class": "Assignment", "priority": "LOW"}, {"priority": "HIGH"}, [0.2, 0.8]),
    ],
)
def test_the_likelier_outline_is_searched_first(ground, west, east, shares):
    file = outlines(ground, (WEST, west), (EAST, east))
    found = ground.plan(file, objective="soonest", flight_time="10min", swath=50, iterations=10_000)
    assert per_area(found, "probability") == pytest.approx(shares, abs=1e-3)
    assert found.coverage(EAST, 50) > 0.85 > 0.5 > found.coverage(WEST, 50)
    assert per_area(found, "detection") == pytest.approx(
        [found.coverage(WEST, 50), found.coverage(EAST, 50)], abs=0.01
    )


def test_a_chance_that_is_not_used_is_named(ground):
    file = outlines(
        ground, (WEST, {"probability": "likely", "priority": 3}), (EAST, {"probability": 0.4})
    )
    found = ground.plan(file, swath=50)
    for words in ("is 'likely'", "is '3'", "--objective soonest plans by them"):
        assert words in found.stderr
    assert found.plan["coverage"] > 0.99


def test_a_second_pass_over_likely_ground_comes_before_a_first_over_unlikely(ground):
    file = outlines(ground, (WEST, {"probability": 0.05}), (EAST, {"probability": 0.95}))
    found = ground.plan(file, detection=50, flight_time="18min", swath=50, iterations=20_000)
    west, east = per_area(found, "detection")
    assert west < 0.1
    assert east > 0.72


def track_file(ground, points):
    body = "".join('<trkpt lat="{}" lon="{}"/>'.format(*ground.lat_lon(*point)) for point in points)
    head = '<gpx version="1.1" creator="test" xmlns="http://www.topografix.com/GPX/1/1">'
    return saved(ground.folder / "walk.gpx", f"{head}<trk><trkseg>{body}</trkseg></trk></gpx>")


def test_a_track_lowers_the_belief_by_bayes_rule_once_however_often_it_passes(ground):
    file = outlines(ground, (WEST, {"probability": 0.5}), (EAST, {"probability": 0.5}))
    track = track_file(ground, [(200, -100), (200, 600), (200.1, -90)])
    found = ground.plan(file, searched=track, searched_width=190, searched_detection=80, swath=50)
    left = 0.5 * (1 - 0.8 * 190 / 380)
    assert per_area(found, "probability") == pytest.approx(
        [0.5 / (0.5 + left), left / (0.5 + left)], abs=0.003
    )


def test_an_earlier_plan_and_its_files_all_give_the_belief_that_is_left(ground):
    file = outlines(ground, (WEST, {"probability": 0.3}), (EAST, {"probability": 0.7}))
    options = {"flight_time": "8min", "swath": 50, "detection": 70}
    first = ground.plan(file, **options)
    earlier = ground.out.rename(ground.folder / "first")
    missed = np.array([0.3, 0.7]) * (1 - np.array(per_area(first, "detection")))
    after = pytest.approx(missed / missed.sum(), abs=0.02)
    assert per_area(first, "probability_after") == after

    second = ground.plan(file, searched=[earlier, earlier / "plan.json"], **options)
    assert per_area(second, "probability") == after
    assert "counted already" in second.stderr
    both = 1 - (1 - np.array(per_area(first, "detection"))) * (
        1 - np.array(per_area(second, "detection"))
    )
    assert per_area(second, "overall_detection") == pytest.approx(both, abs=1e-3)
    assert per_area(ground.plan(earlier / "areas-after.geojson", **options), "probability") == after
    bare = ground.file("bare", WEST, EAST)
    assert (
        per_area(
            ground.plan(bare, probability=earlier / "belief-after.asc", **options), "probability"
        )
        == after
    )
    assert (
        "detection (Real)"
        in execute(tool("ogrinfo"), "-al", earlier / "areas-after.geojson").stdout
    )


def under_way(found, share):
    """Each drone at the waypoint that it passes at that share of its first flight."""
    states = []
    for tour, mission in zip(found.tours, found.missions, strict=True):
        times = [found.plan["waypoints"][node]["time_s"] for node in tour["nodes"]]
        reached = int(np.searchsorted(times, share * tour["time_s"]))
        battery = 100 - 100 * times[reached - 1] / 1200
        states.append(
            {
                "position": mission.points[reached - 1][:2],
                "waypoints_reached": reached,
                "battery_percent": battery,
            }
        )
    return states


def test_a_replan_counts_what_was_flown(ground):
    first = by_the_rings(ground, drones=2, detection=80)
    states = under_way(first, 0.4)
    second = ground.replan([states[0], {**states[1], "status": "lost"}])
    draw = np.random.default_rng(4)
    people = by_rings(40_000, (150, 100), RINGS, draw)
    for mission, state in zip(first.missions, states, strict=True):
        mission.points = mission.points[: state["waypoints_reached"]]
        mission.speeds = mission.speeds[: len(mission.points)]
        mission.holds = mission.holds[: len(mission.points)]
    people = people[np.isinf(found_at(people, first, 50, 0.8, draw))]
    # Those under the drone at the moment of the replan have had that look.
    people = people[np.hypot(*(people - states[0]["position"]).T) > 25]
    check_curve(second, found_at(people, second, 50, 0.8, draw))


@pytest.mark.parametrize("objective", ["soonest", "makespan"])
@pytest.mark.parametrize("nearest_is_able", [True, False])
def test_the_nearest_drone_that_is_able_goes_to_a_sighting_first(
    ground, objective, nearest_is_able
):
    states = under_way(by_the_rings(ground, drones=3, objective=objective), 0.3)
    seen = (1300, -400)
    ranked = sorted(range(3), key=lambda drone: math.dist(states[drone]["position"], seen))
    if not nearest_is_able:
        states[ranked[0]]["battery_percent"] = 36
    found = ground.replan(
        states, sightings=[{"position": ground.place(*seen), "chance_percent": 40}]
    )
    chosen = ranked[0 if nearest_is_able else 1]
    path = found.missions[chosen].path
    assert path.distance(Point(seen)) < 1
    assert path.project(Point(seen)) < 1.02 * math.dist(states[chosen]["position"], seen)
    assert per_area(found, "probability")[-1] == pytest.approx(0.4, abs=0.01)
    assert per_area(found, "detection")[-1] > 0.8
    assert not found.conflicts


def test_a_sighting_that_no_drone_can_reach_is_said_to_be(ground):
    states = under_way(by_the_rings(ground), 0.3)
    found = ground.replan(states, sightings=[{"position": ground.lat_lon(9000, 0)}])
    assert "no drone is sent straight to the sighting" in found.stderr


def test_over_hills_the_rules_hold_and_the_chance_is_of_what_is_seen(ground):
    land, area = Land(ground), box(0, 0, 600, 600)
    found = ground.plan(
        area,
        terrain=land.file(),
        objective="soonest",
        drones=2,
        flight_time="12min",
        swath=50,
        iterations=10_000,
    )
    land.check(found)
    assert stated(found, 1e6) == pytest.approx(land.coverage(found, area, 50), abs=0.02)


def test_a_flight_is_thinned_to_fit_its_file(ground):
    free = by_the_rings(ground)
    thin = by_the_rings(ground, max_waypoints=25)
    assert len(free.missions[0].points) > 25
    assert [len(mission.points) <= 25 for mission in thin.missions] == [True]
    assert stated(thin, 1e6) > 0.9 * stated(free, 1e6)


def test_the_same_command_gives_the_same_plan(ground):
    assert by_the_rings(ground, drones=2).plan["id"] == by_the_rings(ground, drones=2).plan["id"]


def test_the_report_has_the_heat_map_and_both_curves(ground, page):
    found = by_the_rings(ground)
    page.goto((ground.out / "report.html").as_uri())
    assert page.locator("#heat").is_visible()
    assert [
        line.bounding_box()["height"] > 20 for line in page.locator("#curves polyline").all()
    ] == [True, True]
    cells = page.locator("#chances td").all_inner_texts()
    assert float(cells[1].rstrip("%")) == pytest.approx(100 * stated(found, 600), abs=0.11)
    assert cells[5] == "Plain coverage"
    ground.plan(WEST)
    assert not list(ground.out.glob("*-after.*"))


def test_bad_beliefs_are_refused(ground):
    seen = {"last_seen": ground.place(0, 0)}
    file, track = chances_file(ground), track_file(ground, [(-200, 0), (-200, 500)])
    zeros = Land(ground, lambda x, y: 0).file("zeros", cell=300)
    negative = Land(ground, lambda x, y: x).file("negative", cell=300)
    for area, options, words in [
        (None, {"rings": "100,200,300,400"}, "requires --last-seen"),
        (None, seen | {"rings": "100,200,300"}, "four distances"),
        (None, seen | {"rings": "100,200,150,1km"}, "each must be wider"),
        (None, seen | {"rings": "100,200,300,400", "probability": file}, "excludes"),
        (None, {"probability": zeros}, "all its pixels are 0"),
        (None, {"probability": negative}, "a probability is 0 or more"),
        (None, {"probability": track}, "is not GeoTIFF"),
        (box(2000, 0, 2300, 300), {"probability": file}, "no chance at all"),
        (WEST, {"detection": 0.8}, "in percent"),
        (WEST, {"detection": 80, "planner": "gb"}, "cannot plan for the soonest"),
        (WEST, {"searched": track}, "--searched-width is required"),
        (WEST, {"searched": track, "searched_width": [10, 20]}, "one for each"),
        (WEST, {"searched": ground.file("sector", EAST), "searched_width": 10}, "no track"),
        (WEST, {"searched": track, "searched_width": 900}, "left by the earlier searches"),
    ]:
        assert words in ground.refusal(area, **options), options


def test_a_damaged_outlook_is_refused(ground):
    plan = by_the_rings(ground).plan
    plan["outlook"]["areas"] = []
    saved(ground.out / "plan.json", json.dumps(plan))
    state = saved(ground.folder / "state.json", {"drones": []})
    assert "one for each area" in refusal(
        "replan", ground.out, "--state", state, "--out", ground.out
    )


def test_the_example_finds_sooner_than_coverage(tmp_path):
    words = execute(BUILD / "09_find_soonest", tmp_path / "out").stdout.split()
    ours, plain = (float(word.rstrip("%")) for word in words if word.endswith("%"))
    assert ours > plain > 0
