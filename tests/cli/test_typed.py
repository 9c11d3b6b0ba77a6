"""Positions and units as people type them, and files that are not what was wanted."""

import math

import pytest
from program import refusal, run, saved
from pyproj import Transformer
from shapely import box

SQUARE = box(0, 0, 300, 300)
TO_UTM = Transformer.from_crs("EPSG:4326", "EPSG:32632")


def minutes(lat, lon):
    return f"N{lat // 1:.0f} {lat % 1 * 60:06.3f} E{lon // 1:03.0f} {lon % 1 * 60:06.3f}"


def signs(lat, lon):
    return f"{lat // 1:.0f}\u00b0 {lat % 1 * 60:.3f}' {lon // 1:.0f}\u00b0 {lon % 1 * 60:.3f}'"


def utm(lat, lon):
    return "32T {:.0f} {:.0f}".format(*TO_UTM.transform(lat, lon))


def mgrs(lat, lon):
    """The square MT is that of 400 km east and 5,200 km north."""
    east, north = TO_UTM.transform(lat, lon)
    return f"32TMT{(east - 400e3) // 1:05.0f}{(north - 5200e3) // 1:05.0f}"


@pytest.mark.parametrize("spell", [minutes, signs, utm, mgrs])
def test_a_position_in_options_and_in_every_file(ground, spell):
    def at(x, y):
        return spell(*ground.lat_lon(x, y))

    def launch_of(outcome, drone=0):
        return ground.projection(*outcome.plan["survey"]["fleet"][drone]["launch"][::-1])

    corners = [at(*point) for point in SQUARE.exterior.coords[:-1]]
    for text in ("\n".join(corners), "\n".join(f"P{n};{c}" for n, c in enumerate(corners))):
        found = ground.plan(saved(ground.folder / "area.txt", text), at(20, 30), swath=100)
        assert found.plan["area_m2"] == pytest.approx(SQUARE.area, rel=0.015)
        assert math.dist(launch_of(found), (20, 30)) < 1.5
    for fleet in (f"name;launch\ndrone-1;{at(50, 0)}", [{"launch": at(50, 0)}]):
        found = ground.plan(SQUARE, fleet=saved(ground.folder / "fleet", fleet), swath=100)
        assert math.dist(launch_of(found), (50, 0)) < 1.5
    moved = ground.replan([{"status": "ready", "battery_percent": 100, "launch": at(0, 80)}])
    assert math.dist(launch_of(moved), (0, 80)) < 1.5


def test_columns_of_zone_easting_and_northing(ground):
    rows = [utm(*ground.lat_lon(*point)).replace(" ", ",") for point in SQUARE.exterior.coords]
    file = saved(ground.folder / "area.csv", "\n".join(["Zone,Easting,Northing", *rows]))
    assert ground.plan(file).coverage(SQUARE, 30) > 0.99
    file = saved(file, "\n".join(["Easting,Northing", *(row[4:] for row in rows)]))
    assert "UTM zone" in ground.refusal(file)


def test_feet_knots_and_miles(ground):
    found = ground.plan(
        SQUARE, altitude="200ft", speed="20mph", wind="10kt@270", swath="100 ft", imperial=True
    )
    survey = found.plan["survey"]
    assert (survey["altitude_m"], survey["swath_m"]) == pytest.approx((60.96, 30.48))
    assert survey["fleet"][0]["speed_mps"] == pytest.approx(8.9408)
    assert found.missions[0].asks_what_the_wind_allows(8.9408, (5.14444, 270))
    assert found.missions[0].height == pytest.approx(60.96)
    report = (ground.out / "report.html").read_text()
    assert all("200 ft" in text and "22.2 acres" in text for text in (found.stdout, report))
    assert "11.5 mph" in report
    assert "acres" in ground.replan([{"status": "ready", "battery_percent": 100}]).stdout
    assert "--altitude: '20mph' is no length" in ground.refusal(SQUARE, altitude="20mph")


def test_figures_that_look_mistaken_get_a_warning(ground):
    assert "was 20 meant?" in ground.plan(SQUARE, reserve=0.2).stderr
    assert "a reserve of 9%" in ground.plan(SQUARE, reserve=9).stderr
    assert ground.plan(SQUARE, reserve=10, last_seen=ground.place(500, 500)).stderr == ""
    assert "55 km from the area" in ground.plan(SQUARE, last_seen=ground.place(55_300, 0)).stderr
    drones = [{"flight_time_s": 60, "speed_mps": 10}]
    for nodes, warned in (([[46.51, 8.04], [46.52, 8.05]], True), ([[0, 0], [1, 1]], False)):
        problem = saved(ground.folder / "problem.json", {"nodes": nodes, "drones": drones})
        assert ("degrees" in run("solve", problem, "--planner", "gb").stderr) == warned


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("NAME : a\nTYPE : TSP\nNODE_COORD_SECTION\n1 5.5 7.5\n2 6.5 8.5\n3 1.5 9.5\n", "TSPLIB"),
        ("%PDF-1.7\n", "PDF"),
        ("POLYGON ((8 47, 8.1 47, 8 47.1, 8 47))", "WKT"),
    ],
)
def test_a_format_that_is_not_read_is_named(ground, text, name):
    file = saved(ground.folder / "file", text)
    assert name in refusal("solve", file)
    assert name in ground.refusal(file)
    assert name in ground.refusal(SQUARE, no_fly=file)
    assert name in ground.refusal(SQUARE, fleet=file)


def test_an_area_is_no_problem_and_a_problem_no_area(ground):
    assert "GeoJSON" in refusal("solve", ground.file("area", SQUARE))
    assert "`solve`" in ground.refusal(saved(ground.folder / "p.json", {"nodes": [], "drones": []}))
