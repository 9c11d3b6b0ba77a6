"""Areas that people drew. They are not part of the project, and are skipped where absent."""

import json

import pytest
from program import public, run
from pyproj import Geod

# File, launch point, further options, and the hectares that the data's own notes give.
CASES = [
    ("denmark_flat_nature.geojson", "54.952616,9.425713", [], 29.3),
    ("caltopo_regions.json", "35.43385,-82.67705", ["--area", "RegA"], 738.1),
    ("caltopo_regions.json", "35.43385,-82.67705", ["--area", "RegB"], 7686.7),
    ("caltopo_bitterroots_subset.json", "46.6005,-114.2051", ["--area", "N Bowl"], 11.6),
    ("caltopo_retreat_fire.kml", "46.7020,-120.9449", [], 18434.6),
    ("outback_challenge.kml", "-26.584778,151.842333", ["--area", "Search Boundary"], 274),
    ("outback_search.txt", "-26.584778,151.842333", [], 274),
    ("earthweb_noisiel.kml", "48.85536,2.61849", [], 0.65),
    ("nofly_lisbon.kmz", "38.70,-9.18", [], 207.4 + 267.0 + 29.9),
    ("qgc_survey_concave.plan", "50.840896,8.683566", [], 54.9),
    ("qgc_fence_circles.plan", "38.144798,-76.427736", [], 88.5),
    ("fence_ring.waypoints", "41.276444,1.988750", ["--margin", "0.5"], 0.080),
    ("qgis_utm21s.geojson", "-34.8954,-56.0594", [], 435.5),
    ("ctu_cape_fly.csv", "-77.4472,169.2138", [], 90.4),
    ("ctu_complex_fly.csv", "49.3600,14.2446", ["--no-fly", "ctu_complex_no_fly.csv"], 30.7),
]


@pytest.mark.parametrize(("name", "launch", "options", "hectares"), CASES)
def test_a_drawn_area_plans(tmp_path, name, launch, options, hectares):
    folder = public("areas")
    swath = (hectares * 1e4) ** 0.5 / 12
    run(
        "plan",
        name,
        "--launch",
        launch,
        *options,
        "--flight-time",
        "10h",
        "--swath",
        swath,
        "--iterations",
        200,
        "--out",
        tmp_path / "out",
        cwd=folder,
    )
    plan = json.loads((tmp_path / "out" / "plan.json").read_text())
    outlines = [
        polygon["outer"] for area in plan["survey"]["areas"] for polygon in area["polygons"]
    ]
    geod = Geod(ellps="WGS84")
    drawn_m2 = sum(
        abs(geod.polygon_area_perimeter(*reversed(list(zip(*ring, strict=True))))[0])
        for ring in outlines
    )
    assert drawn_m2 / 1e4 == pytest.approx(hectares, rel=0.01)
    if not plan["survey"]["no_fly"]:
        assert plan["area_m2"] / 1e4 == pytest.approx(hectares, rel=0.01)
    assert plan["coverage"] + plan["unreachable_m2"] / plan["area_m2"] > 0.99
