"""Zones and areas that authorities and people published. They are skipped where absent."""

import math

import pytest
from ground import Ground
from program import public
from shapely import Point, box


def hectares_kept_out(tmp_path, origin, half_m, file):
    ground = Ground(tmp_path, origin)
    area = box(-half_m, -half_m, half_m, half_m)
    found = ground.plan(
        area, (-half_m, -half_m), no_fly=public(file), swath=half_m / 4, flight_time="10h"
    )
    return (area.area - found.plan["area_m2"]) / 1e4


def test_ed318(tmp_path):
    ground, file = Ground(tmp_path, (50.122901, 2.636866)), public("zones/ed318_collection.json")
    assert "Fictitious circle" in ground.refusal(box(0, 0, 300, 300), no_fly=file)
    found = ground.plan(box(3300, 0, 3900, 300), (3900, 0), no_fly=file)
    assert 3510 <= found.paths.distance(Point(0, 0)) < 3520
    assert ground.plan(box(0, 0, 300, 300), no_fly=file, altitude=30).missions


def test_ed269(tmp_path):
    hectares = hectares_kept_out(tmp_path, (46.215, 6.169), 600, "zones/ed269_zonelist.json")
    assert hectares == pytest.approx(13.3, abs=0.05)


def test_openair(tmp_path):
    hectares = hectares_kept_out(tmp_path, (53.40694, 10.41944), 2500, "zones/openair_circular.txt")
    assert hectares == pytest.approx(math.pi * (1.1 * 1852) ** 2 / 1e4, rel=1e-3)


def test_an_ardupilot_fence(tmp_path):
    ground, file = Ground(tmp_path, (-27.302433, 151.332031)), public("zones/cuav_OBC2016.fen")
    found = ground.plan(file, fence=file, swath=300, flight_time="10h")
    assert found.plan["area_m2"] / 1e4 == pytest.approx(1351.5, abs=0.1)


def test_a_countrys_zones(tmp_path):
    ground = Ground(tmp_path, (40.3, -7.6))
    found = ground.plan(box(0, 0, 400, 400), no_fly=public("zones/portugal_uas_zones.kmz"))
    assert found.plan["coverage"] > 0.99
    assert found.stderr == ""


@pytest.mark.parametrize("name", ["exampleBoundary.shp", "exampleBoundary.zip"])
def test_a_shapefile(tmp_path, name):
    found = Ground(tmp_path, (-22.7112, -47.6354)).plan(public(f"areas/{name}"), swath=60)
    assert found.plan["area_m2"] / 1e4 == pytest.approx(37.18, abs=0.03)


def test_a_flown_track_as_a_corridor(tmp_path):
    ground = Ground(tmp_path, (51.1619418, 8.9059652))
    assert ground.plan(public("areas/uavrmp_flighttrack.gpx"), corridor=40).plan["coverage"] > 0.985
