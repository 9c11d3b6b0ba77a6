"""The exported files, read back by other people's readers."""

import csv
import json
import math
import resource
import shutil
import signal
import zipfile
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from program import execute, public, run
from pymavlink import mavwp
from shapely import Point, Polygon, box

AREA = box(0, 0, 1500, 200)
ZONE = box(400, 60, 500, 140)
KML = "{http://www.opengis.net/kml/2.2}"
WPML = "{http://www.dji.com/wpmz/1.0.6}"


@pytest.fixture
def exported(ground):
    """The mission, its [latitude, longitude] points, and the path of its files."""
    mission = ground.plan(AREA, zones=[ZONE], speed=12.5, swath=50, dji_model="m3m").missions[0]
    points = [
        item["params"][4:6] for item in mission.file["mission"]["items"][:-1] if item["frame"] == 3
    ]
    return mission, points, ground.out / "missions" / "01-drone-1-flight-1"


def same_points(found, wanted):
    return len(found) == len(wanted) and all(
        math.dist(a, b) < 2e-7 for a, b in zip(found, wanted, strict=True)
    )


def test_the_plan_file_is_as_qgroundcontrol_and_px4_require(exported):
    mission, _, _ = exported
    file = mission.file
    assert (file["fileType"], file["version"], file["geoFence"]["version"]) == ("Plan", 1, 2)
    assert file["rallyPoints"] == {"version": 2, "points": []}
    assert isinstance(file["mission"]["cruiseSpeed"], int)
    items = file["mission"]["items"]
    assert [item["doJumpId"] for item in items] == list(range(1, len(items) + 1))
    assert all(item["autoContinue"] is True and len(item["params"]) == 7 for item in items)
    assert all(item["frame"] == (3 if item["command"] in (16, 21, 22) else 2) for item in items)
    assert mission.speed == 12.5
    assert max(math.dist(*leg) for leg in pairwise(mission.path.coords)) < 900


def test_pymavlink_reads_the_waypoints(exported):
    _, points, stem = exported
    loader = mavwp.MAVWPLoader()
    items = [loader.wp(index) for index in range(loader.load(f"{stem}.waypoints"))]
    assert [item.command for item in items] == [16, 22, 178, 1000, 2500] + [16] * (
        len(points) - 1
    ) + [2501, 21]
    assert same_points([(item.x, item.y) for item in items[1:-1] if item.frame == 3], points)
    assert items[2].param2 == 12.5
    assert all(
        line.count("\t") == 11
        for line in stem.with_suffix(".waypoints").read_text().splitlines()[1:]
    )


@pytest.mark.parametrize("extension", [".kml", ".geojson"])
def test_gdal_reads_the_line(exported, extension):
    _, points, stem = exported
    listing = execute("ogrinfo", "-al", "-q", stem.with_suffix(extension)).stdout
    pairs = listing.split("LINESTRING")[1].split("(")[1].split(")")[0].split(",")
    assert same_points([[float(word) for word in pair.split()[1::-1]] for pair in pairs], points)


def test_the_litchi_file(exported):
    _, points, stem = exported
    rows = list(csv.DictReader(stem.with_suffix(".csv").open()))
    assert len(rows[0]) == 46
    assert same_points([(float(row["latitude"]), float(row["longitude"])) for row in rows], points)
    assert {(row["speed(m/s)"], row["altitudemode"], row["altitude(m)"]) for row in rows} == {
        ("12.5", "0", "60")
    }


def dji_documents(path):
    with zipfile.ZipFile(path) as archive:
        assert all(entry.compress_type == zipfile.ZIP_DEFLATED for entry in archive.infolist())
        return {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}


def test_the_dji_route_passes_its_corners_at_the_planned_speed(exported):
    mission, points, stem = exported
    documents = dji_documents(stem.with_suffix(".kmz"))
    assert list(documents) == ["wpmz/template.kml", "wpmz/waylines.wpml"]
    for document in documents.values():
        marks = list(document.iter(f"{KML}Placemark"))
        assert [int(mark.findtext(f"{WPML}index")) for mark in marks] == list(range(len(points)))
        assert same_points(
            [
                [float(word) for word in mark.findtext(f".//{KML}coordinates").split(",")[::-1]]
                for mark in marks
            ],
            points,
        )
        assert all("Pass" in mark.findtext(f".//{WPML}waypointTurnMode") for mark in marks[1:-1])
        assert document.findtext(f".//{WPML}autoFlightSpeed") == "12.5"
        curves = [float(mark.findtext(f".//{WPML}waypointTurnDampingDist")) for mark in marks]
        assert max(curves) <= 5
        for leg, ends in zip(pairwise(mission.path.coords), pairwise(curves), strict=False):
            assert sum(ends) < math.dist(*leg)


def test_the_dji_route_has_the_shape_of_one_from_pilot_2(exported):
    def paths(element, above=""):
        here = above + "/" + element.tag.split("}")[1]
        return {here}.union(*(paths(child, here) for child in element))

    real = dji_documents(public("missions/dji_pilot2_m3m.kmz"))
    ours = dji_documents(exported[2].with_suffix(".kmz"))
    optional = ("Time", "payloadParam", "GimbalHeadingParam", "WorkType", "AngleEnable")
    for name, document in real.items():
        assert {
            path
            for path in paths(document) - paths(ours[name])
            if not any(word in path for word in optional)
        } == set()
        documented = ("waypointTurnParam", "actionGroup", "globalRTHHeight", "author")
        assert all(
            any(word in path for word in documented) for path in paths(ours[name]) - paths(document)
        )
        for tag in (
            "droneEnumValue",
            "droneSubEnumValue",
            "payloadEnumValue",
            "heightMode",
            "executeHeightMode",
        ):
            assert ours[name].findtext(f".//{WPML}{tag}") == document.findtext(f".//{WPML}{tag}")


def test_a_format_that_would_fly_slower_is_not_written(ground):
    found = ground.plan(AREA, speed=18)
    assert "no DJI file" in found.stderr
    assert {file.suffix for file in ground.out.glob("missions/*")} == {
        ".plan",
        ".waypoints",
        ".kml",
        ".geojson",
    }


def test_a_detailed_fence_is_simplified_to_the_safe_side(ground):
    fence, zone = Point(0, 0).buffer(400, 100), Point(100, 0).buffer(60, 50)
    mission = ground.plan(fence, zones=[zone], fence=fence).missions[0]
    polygons = mission.file["geoFence"]["polygons"]
    assert sum(len(item["polygon"]) for item in polygons) <= 63
    inside, outside = (
        Polygon([ground.projection(lon, lat) for lat, lon in item["polygon"]]) for item in polygons
    )
    assert [item["inclusion"] for item in polygons] == [True, False]
    assert fence.buffer(0.01).covers(inside)
    assert outside.buffer(0.01).covers(zone)
    assert (inside - outside).covers(mission.path)


def test_an_exported_fence_is_obeyed_when_read_again(ground):
    ground.plan(AREA, zones=[ZONE], fence=AREA.buffer(30, 1))
    earlier = shutil.copy(next(ground.out.glob("missions/*.plan")), ground.folder)
    found = ground.plan(box(0, 0, 600, 400), no_fly=earlier)
    assert found.paths.distance(ZONE) >= 10
    assert found.paths.bounds[3] <= 220


def test_mission_planner_gets_the_fence_as_rows(ground):
    zone = {"name": "mast", "circles": [{"centre": ground.lat_lon(700, 100), "radius_m": 20}]}
    ground.plan(AREA, zones=[ZONE], fence=AREA.buffer(30, 1))
    [mission] = ground.replan([{"status": "ready", "battery_percent": 100}], no_fly=[zone]).missions
    loader = mavwp.MAVWPLoader()
    count = loader.load(str(ground.folder / "next/missions/01-drone-1-flight-1-fence.waypoints"))
    _, *rows = (loader.wp(index) for index in range(count))
    inside, outside = (polygon["polygon"] for polygon in mission.file["geoFence"]["polygons"])
    assert [(row.command, row.param1) for row in rows] == [(5001, len(inside))] * len(inside) + [
        (5002, 4)
    ] * 4 + [(5004, 20)]
    assert same_points([(row.x, row.y) for row in rows[:-1]], inside + outside)
    ground.plan(AREA)
    assert not list(ground.out.glob("missions/*fence*"))


def files_of(ground, **options):
    """The mission, its rows for Litchi, and its DJI waylines."""
    [mission] = ground.plan(box(0, 0, 400, 200), **options).missions
    stem = ground.out / "missions" / "01-drone-1-flight-1"
    rows = list(csv.DictReader(stem.with_suffix(".csv").read_text().splitlines()))
    return mission, rows, dji_documents(stem.with_suffix(".kmz"))["wpmz/waylines.wpml"]


def texts(document, tag):
    return [element.text for element in document.iter(f"{WPML}{tag}")]


def camera_items(mission):
    return [
        (item["command"], item["params"][0])
        for item in mission.items
        if item["command"] not in (16, 21, 22, 178)
    ]


def test_every_format_points_the_camera_down_and_records(ground):
    mission, litchi, dji = files_of(ground)
    assert camera_items(mission) == [(205, -90), (2500, 0), (2501, 0)]
    assert {(row["gimbalmode"], row["gimbalpitchangle"]) for row in litchi} == {("2", "-90")}
    assert [row["actiontype1"] for row in litchi] == ["2", *["-1"] * (len(litchi) - 2), "3"]
    assert texts(dji, "actionActuatorFunc") == ["gimbalRotate", "startRecord", "stopRecord"]
    assert texts(dji, "gimbalPitchRotateAngle") == ["-90"]
    assert texts(dji, "actionGroupId") == ["0", "1"]
    assert texts(dji, "globalRTHHeight") == ["60"]


def test_photos_by_distance_or_no_camera_at_all(ground):
    mission, litchi, dji = files_of(
        ground, camera="photos", photo_spacing=12, autopilot="ardupilot"
    )
    assert camera_items(mission) == [(1000, -90), (206, 12), (206, 0)]
    assert mission.file["mission"]["firmwareType"] == 3
    assert {row["photo_distinterval"] for row in litchi} == {"12"}
    assert texts(dji, "actionActuatorFunc") == ["gimbalRotate", "takePhoto"]
    assert (texts(dji, "actionTriggerType")[1], texts(dji, "actionTriggerParam")) == (
        "multipleDistance",
        ["12"],
    )
    [later] = ground.replan([{"status": "ready", "battery_percent": 100}]).missions
    assert camera_items(later) == camera_items(mission)

    mission, litchi, dji = files_of(ground, camera="off")
    assert not camera_items(mission) + texts(dji, "actionActuatorFunc")
    assert {(row["gimbalmode"], row["actiontype1"]) for row in litchi} == {("0", "-1")}


def test_every_format_asks_each_leg_for_its_ground_speed(ground):
    mission, litchi, dji = files_of(ground, wind="6@270")
    assert mission.asks_what_the_wind_allows(10, (6, 270))
    assert min(mission.speeds[1:]) < 9
    assert [float(row["speed(m/s)"]) for row in litchi[:-1]] == mission.speeds[1:]
    assert [float(text) for text in texts(dji, "waypointSpeed")[:-1]] == mission.speeds[1:]


@pytest.mark.parametrize(
    ("model", "numbers"), [("m350", ["89", "0", "43"]), ("m4t", ["99", "1", "89"])]
)
def test_an_aircraft_without_straight_curves_gets_coordinated_turns(ground, model, numbers):
    _, _, dji = files_of(ground, dji_model=model)
    assert set(texts(dji, "waypointTurnMode")[1:-1]) == {"coordinateTurn"}
    assert [
        texts(dji, tag)[0] for tag in ("droneEnumValue", "droneSubEnumValue", "payloadEnumValue")
    ] == numbers


def test_px4s_limits_are_warned_of(ground):
    assert "MPC_XY_VEL_MAX" not in ground.plan(AREA, speed=14, autopilot="ardupilot").stderr
    assert "MPC_XY_VEL_MAX" in ground.plan(AREA, speed=14).stderr
    assert (
        "MIS_DIST_1WP" in ground.replan([{"position": (1200, 100), "battery_percent": 80}]).stderr
    )


def snapshot(folder):
    return {
        str(file.relative_to(folder)): file.read_bytes()
        for file in folder.rglob("*")
        if file.is_file() and ".draft" not in str(file)
    }


@pytest.mark.parametrize("inside", [False, True])
def test_a_new_run_leaves_no_stale_mission_and_keeps_other_files(ground, inside):
    ground.plan(AREA, drones=3)
    for name in ("notes.txt", "missions/notes.txt"):
        (ground.out / name).write_text("mine")
    run(*ground.arguments(AREA), cwd=ground.out if inside else ground.folder)
    files = snapshot(ground.out)
    assert [name for name in files if name.endswith(".plan")] == [
        "missions/01-drone-1-flight-1.plan"
    ]
    assert files["notes.txt"] == files["missions/notes.txt"] == b"mine"
    assert len(json.loads(files["plan.json"])["tours"]) == 1
    assert not list(ground.folder.rglob(".*"))


def test_a_mission_of_the_users_own_is_not_touched(ground):
    ground.plan(AREA)
    (ground.out / "missions" / "mine.plan").write_text("{}")
    before = snapshot(ground.out)
    assert "mine.plan" in ground.refusal(AREA)
    assert snapshot(ground.out) == before


@pytest.mark.parametrize("killed", [False, True])
def test_a_run_that_fails_or_is_killed_while_writing_leaves_the_old_output(ground, killed):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if killed else signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

    ground.plan(AREA, drones=2)
    before = snapshot(ground.out)
    run(*ground.arguments(AREA), preexec_fn=fill_the_disk, code=-signal.SIGXFSZ if killed else 1)
    assert snapshot(ground.out) == before
    assert len(ground.plan(AREA).missions) == 1
    assert not list(ground.folder.rglob(".*"))
