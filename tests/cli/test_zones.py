"""Every feature of a no-fly or fence file is obeyed, or the run stops and names it."""

import json
import math
import random
import shutil
import sqlite3

import pytest
import zone_files as files
from ground import Ground
from program import execute, saved
from shapely import LineString, MultiPolygon, Point, Polygon, box
from zone_files import Feature

SQUARE = box(0, 0, 400, 400)
MIDDLE = Feature("Castle", Point(200, 200), 60)
WIRE = Feature("Wire", LineString([(150, -50), (250, 330)]))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("write", files.FORMATS)
def test_every_kind_of_feature_in_every_format_is_obeyed_or_named(ground, write, seed):
    draw = random.Random(f"{write.__name__} {seed}")
    kinds = [kind for kind in files.FORMATS[write] if kind != "Nothing" or seed == 0]
    kinds += draw.choices(kinds[:2], k=2)
    draw.shuffle(kinds)
    features = [
        files.random_feature(draw, kind, f"{kind}-{index}", 90, 400)
        for index, kind in enumerate(kinds)
    ]
    margin = draw.choice([2, 10, 20])
    options = {"no_fly": write(ground, features), "margin": margin, "swath": 60, "iterations": 50}
    shapeless = [one.name for one in features if not one.shape]
    if shapeless:
        assert shapeless[0] in ground.refusal(SQUARE, **options)
    found = ground.plan(SQUARE, ignore_zone=shapeless, open_lines=seed == 1 or None, **options)
    assert min(one.distance(found.paths) for one in features if one.shape) >= margin
    assert found.coverage(SQUARE, 60) > 0.7


@pytest.mark.parametrize(
    "write", [w for w in files.FORMATS if w not in (files.qgc, files.waypoints)]
)
def test_every_feature_of_an_area_or_fence_file_is_used_or_named(ground, write):
    others = [WIRE, Feature("Mast", Point(50, 60))]
    file = write(ground, [Feature("Field", SQUARE), *others])
    found = ground.plan(
        file, swath=100, iterations=50, pick="Field" if write is files.shapefiles else None
    )
    assert found.plan["area_m2"] == pytest.approx(160_000, rel=1e-3)
    assert all(one.name in found.stderr for one in others)
    inner = box(100, 100, 300, 300)
    assert "encloses nothing" in ground.refusal(inner, (50, 50), fence=file)
    assert ground.plan(inner, (50, 50), fence=file, fence_name="Field").plan["survey"]["fences"]


def test_a_bent_line_is_closed_unless_it_is_said_to_be_open(ground):
    bent = Feature("Power line", LineString([(100, 330), (200, 70), (300, 330)]))
    file = files.kml(ground, [bent])
    closed = ground.plan(SQUARE, no_fly=file)
    assert closed.paths.distance(Polygon(bent.shape)) >= 10
    assert "--open-lines" in closed.stderr
    kept = ground.plan(SQUARE, no_fly=file, open_lines=True)
    assert bent.distance(kept.paths) >= 10
    assert kept.coverage(Polygon(bent.shape), 30) > 0.95


def test_flat_parts_and_spikes_of_a_zone_are_obstacles_too(ground):
    flat = Polygon([(50, 100), (150, 100), (250, 100)])
    spiked = Polygon([(200, 200), (260, 200), (260, 260), (380, 380), (260, 260), (200, 260)])
    found = ground.plan(SQUARE, zones=[MultiPolygon([flat, spiked])])
    assert min(found.paths.distance(part.exterior) for part in (flat, spiked)) >= 10


def test_rows_with_a_radius_are_circles(ground):
    circles = [
        Feature(f"Mast {radius}", Point(x, 300), radius)
        for x, radius in [(100, 50), (300, 100), (550, 80)]
    ]
    found = ground.plan(box(0, 0, 700, 500), no_fly=files.csv(ground, circles), swath=60)
    assert (350_000 - found.plan["area_m2"]) / 1e4 == pytest.approx(5.94, abs=0.03)
    assert min(one.distance(found.paths) for one in circles) >= 10


def is_obeyed(ground, file, **options):
    found = ground.plan(SQUARE, no_fly=file, swath=50, iterations=50, **options)
    assert MIDDLE.distance(found.paths) >= 10 or MIDDLE.distance(found.paths) < -30
    return MIDDLE.distance(found.paths) >= 10


@pytest.mark.parametrize(
    ("floor", "options", "obeyed"),
    [
        ("SFC", {}, True),
        ("500ft AGL", {}, False),
        ("500ft AGL", {"altitude": 145}, True),
        ("80 m GND", {}, False),
        ("80 m GND", {"drones": 4}, True),
        ("4500 ft AMSL", {}, True),
        ("4500ft MSL", {"launch_elevation": 400}, False),
        ("4500 MSL", {"launch_elevation": "4400ft"}, True),
        ("FL 100", {}, True),
        ("FL100", {"launch_elevation": 1000}, False),
        ("FL100", {"launch_elevation": 2500}, True),
        ("Ask on 122.8", {"launch_elevation": 0}, True),
    ],
)
def test_a_floor_is_read_on_the_safe_side(ground, floor, options, obeyed):
    assert is_obeyed(ground, files.openair(ground, [MIDDLE], floor), **options) == obeyed


def test_the_bands_and_kinds_of_official_zones(ground):
    assert is_obeyed(ground, files.ed269(ground, [MIDDLE], lowerLimit="200", uomDimensions="FT"))
    assert not is_obeyed(ground, files.ed269(ground, [MIDDLE], lowerLimit=200))
    assert not is_obeyed(ground, files.ed269(ground, [MIDDLE], "NO_RESTRICTION"))
    assert is_obeyed(ground, files.ed269(ground, [MIDDLE], "CONDITIONAL", upperLimit=20))
    assert "valid to 2019-12-31" in (ground.out / "report.html").read_text()
    assert is_obeyed(ground, files.ed318(ground, [MIDDLE], lower=900, lowerReference="AMSL"))
    assert not is_obeyed(ground, files.ed318(ground, [MIDDLE], lower=121))
    assert "above the flights" in (ground.out / "report.html").read_text()


def test_a_zone_above_the_flights_binds_a_higher_drone_of_a_replan(ground):
    assert not is_obeyed(ground, files.ed318(ground, [MIDDLE], lower=90))
    spare = {
        "name": "high",
        "flight_time": "30min",
        "launch": ground.place(0, -40),
        "altitude_m": 100,
    }
    after = ground.replan([{"status": "lost"}], added=[spare])
    assert MIDDLE.distance(after.paths) >= 10


def test_a_launch_in_an_official_zone_needs_clearance_which_is_recorded(ground, page):
    file = files.ed318(ground, [Feature("Castle", Point(0, 0), 3500), WIRE], lower=50)
    assert "'Castle'" in ground.refusal(SQUARE, no_fly=file)
    assert "no zone called 'Castel'" in ground.refusal(SQUARE, no_fly=file, ignore_zone="Castel")
    found = ground.plan(SQUARE, no_fly=file, ignore_zone="castle")
    assert WIRE.distance(found.paths) >= 10
    ground.replan([{"status": "ready", "battery_percent": 100}])
    page.goto((ground.folder / "next" / "report.html").as_uri())
    listed = page.inner_text("#sources")
    assert all(
        words in listed for words in ("ED-318", "Castle", "clearance", "from 50 m AGL", "Wire")
    )
    assert page.locator("#map .cleared").count() == page.locator("#map polyline.zone").count() == 1


@pytest.mark.parametrize("record", ["DA", "DB"])
@pytest.mark.parametrize("direction", ["+", "-"])
def test_arcs(ground, record, direction):
    centre, north, east = (
        files.sexagesimal(ground, at) for at in [(200, 200), (200, 300), (300, 200)]
    )
    arc = f"DA {100 / 1852}, 0, 90" if record == "DA" else f"DB {north}, {east}"
    text = (
        f"AC P\nAN Pie\nAL GND\nAH UNL\nV X={centre}\nV D={direction}\nDP {centre}\n{arc} * note\n"
    )
    found = ground.plan(SQUARE, no_fly=saved(ground.folder / "pie.air", text))
    disc, quarter = Point(200, 200).buffer(100, 256), box(200, 200, 400, 400)
    zone = disc & quarter if direction == "+" else disc - quarter
    assert 160_000 - found.plan["area_m2"] == pytest.approx(zone.area, rel=2e-3)
    assert found.paths.distance(zone) >= 10


def test_a_countrys_faults_and_size_matter_only_nearby(tmp_path):
    ground = Ground(tmp_path, (30, 31))
    places = [(x * 60_000, y * 60_000) for x in range(-5, 6) for y in range(-5, 6) if x or y]
    mirrored = ground.projection(30.002, 31.002)
    zones = [Point(place).buffer(900, 500) for place in [*places, mirrored]]
    file = json.loads(ground.file("country", *zones, Point(200, 200).buffer(60)).read_text())
    rings = [feature["geometry"]["coordinates"][0] for feature in file["features"]]
    rings[0][5] = ["x", 1]
    rings[1][5], rings[1][900] = rings[1][900], rings[1][5]
    found = ground.plan(SQUARE, no_fly=saved(tmp_path / "country.json", file))
    assert MIDDLE.distance(found.paths) >= 9.9
    assert "crosses itself" not in found.stderr
    assert len(found.plan["survey"]["no_fly"]) == 1
    assert "And 121 more" in (ground.out / "report.html").read_text()
    far = ground.replan(
        [{"status": "ready", "battery_percent": 100, "launch": ground.place(25_000, 0)}]
    )
    assert "are known only within" in far.stderr
    rings[-1][5] = ["x", 1]
    assert "'country 122'" in ground.refusal(SQUARE, no_fly=saved(tmp_path / "country.json", file))


def test_a_guess_at_swapped_zones_has_a_way_round(tmp_path):
    ground = Ground(tmp_path, (30, 31))
    file = ground.file("zone", Point(ground.projection(30.002, 31.002)).buffer(50))
    assert "--ignore-zone" in ground.refusal(SQUARE, no_fly=file)
    assert ground.plan(SQUARE, no_fly=file, ignore_zone="zone 1").missions


def test_exchanged_rings_are_put_right(ground):
    outer, inner = box(100, 100, 300, 300), box(180, 180, 220, 220)
    found = ground.plan(SQUARE, zones=[Polygon(inner.exterior, [outer.exterior])])
    assert found.paths.distance(outer) >= 10
    assert "exchanged" in found.stderr


@pytest.mark.parametrize("name", ["field.fen", "field.txt"])
def test_the_first_row_of_an_ardupilot_fence_is_its_return_point(ground, name):
    fence = Polygon([(-50, -50), (450, -50), (450, 450), (200, 200), (-50, 450)])
    rows = ["{}\t{}".format(*ground.lat_lon(*at)) for at in [(300, 100), *fence.exterior.coords]]
    found = ground.plan(saved(ground.folder / name, "\n".join(rows)), swath=80)
    assert found.plan["area_m2"] == pytest.approx(fence.area, rel=1e-4)
    assert "return point" in found.stderr
    assert fence.covers(ground.plan(SQUARE, fence=ground.folder / name).paths)


@pytest.mark.parametrize("element", ["NetworkLink", "GroundOverlay"])
def test_what_a_kml_only_points_to_stops_the_run(ground, element):
    text = files.kml(ground, [MIDDLE]).read_text()
    text = text.replace("<kml>", f"<kml><{element}><name>Rest</name></{element}>")
    assert "'Rest'" in ground.refusal(SQUARE, no_fly=saved(ground.folder / "linked.kml", text))


def test_a_shapefile_with_and_without_its_companions(ground):
    file = files.converted(ground, [Feature("Field", SQUARE)], "field.shp")
    archive = files.zipped(ground.folder / "a.zip", ground.folder.glob("field.*"))
    for given in (file, archive):
        assert ground.plan(given).coverage(SQUARE, 30) > 0.99
    assert "dBASE" in ground.refusal(file.with_suffix(".dbf"))
    file.with_suffix(".prj").unlink()
    assert "needs its .prj" in ground.refusal(file)
    file.write_bytes(file.read_bytes()[:-40])
    assert "damaged" in ground.refusal(SQUARE, no_fly=file)


def test_a_geopackages_layers_are_picked_from(ground):
    file = files.converted(ground, [Feature("Field", SQUARE)], "all.gpkg", "-nln", "sectors")
    files.converted(
        ground,
        [Feature("Barn", box(150, 150, 250, 250))],
        "all.gpkg",
        "-update",
        "-nln",
        "keep_out",
    )
    assert "'sectors', 'keep_out'" in ground.refusal(file)
    found = ground.plan(file, pick="sectors", no_fly=file, no_fly_layer="keep_out")
    assert found.plan["area_m2"] == pytest.approx(150_000, rel=1e-4)


def test_a_file_cannot_make_us_read_another(ground):
    other = files.converted(ground, [Feature("Field", SQUARE)], "other.shp")
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    pointer = saved(ground.folder / "pointer.shp", f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>")
    assert (
        "Field" in execute("ogrinfo", "-al", shutil.copy(pointer, ground.folder / "a.vrt")).stdout
    )
    assert "OGRVRTDataSource" in ground.refusal(pointer)

    package = files.converted(ground, [Feature("Field", SQUARE)], "a.gpkg", "-nln", "plain")
    with sqlite3.connect(package) as database:
        database.execute("PRAGMA writable_schema = ON")
        statement = (
            f"CREATE VIRTUAL TABLE far USING VirtualShape('{other.with_suffix('')}', 'UTF-8', 0)"
        )
        database.execute(
            "INSERT INTO sqlite_master VALUES ('table', 'far', 'far', 0, ?)", [statement]
        )
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('far', 'attributes')"
        )
    assert "virtual table" in ground.refusal(package)

    drawn = ground.geometry(SQUARE) | {"crs": f"+proj=longlat +ellps=WGS84 +nadgrids={other}:x"}
    assert "PROJ does not know" in ground.refusal(saved(ground.folder / "grid.json", drawn))


def test_a_geofence_has_the_obstacles_that_bind(ground):
    found = ground.plan(
        SQUARE, no_fly=[files.kml(ground, [WIRE]), files.ed318(ground, [MIDDLE], lower=200)]
    )
    fence = found.missions[0].file["geoFence"]
    [outline] = fence["polygons"]
    wire = Polygon([ground.projection(lon, lat) for lat, lon in outline["polygon"]])
    assert wire.covers(WIRE.shape)
    assert math.isclose(wire.area, 0.2 * WIRE.shape.length, rel_tol=0.05)
    assert not fence["circles"]
