"""Past a limit, the refusal names it, and needs less than 1 GB. bench/scale.py times these."""

import resource
import zipfile

import pytest
from program import refusal, saved
from shapely import Point, box

DRONE = '{"flight_time_s": 60, "speed_mps": 10}'


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


@pytest.mark.parametrize(
    ("nodes", "drones", "words"),
    [(2_000_001, 1, "limit of 2000000"), (1, 1001, "limit is 1000")],
)
def test_too_large_a_problem(tmp_path, nodes, drones, words):
    text = (
        '{"nodes": ['
        + ",".join(["[0,0]"] * nodes)
        + '], "drones": ['
        + ",".join([DRONE] * drones)
        + "]}"
    )
    assert words in refusal("solve", saved(tmp_path / "p.json", text), preexec_fn=cap_memory)


def test_too_large_a_file(tmp_path):
    with (tmp_path / "p.json").open("wb") as file:
        file.truncate(5 << 30)
    assert "limit of 128 MiB" in refusal("solve", tmp_path / "p.json", preexec_fn=cap_memory)


def kml(points):
    line = f"<LineString><coordinates>{'8,47 ' * points}</coordinates></LineString>"
    return f"<kml><Placemark>{line}</Placemark></kml>"


AREAS = {
    "deep JSON": (lambda: '{"a":' + "[" * 1_000_000, "limit of 64"),
    "deep XML": (lambda: "<a>" * 500_000 + "</a>" * 500_000, "limit of 64"),
    "KML vertices": (lambda: kml(200_001), "limit of 200000"),
    "GeoJSON vertices": (
        lambda: '{"coordinates":[[' + "[8,47]," * 200_001 + "[8,47]]]}",
        "limit of 200000",
    ),
    "CSV vertices": (lambda: "47.1,8.1\n" * 200_001, "limit of 200000"),
    "bytes": (lambda: kml(4_000_000), "limit of 16 MiB"),
}


@pytest.mark.parametrize("kind", AREAS)
def test_too_large_an_area_file(ground, kind):
    make, words = AREAS[kind]
    assert words in refusal(
        *ground.arguments(saved(ground.folder / "area", make())), preexec_fn=cap_memory
    )


def test_a_kmz_that_unpacks_to_too_much(ground):
    with zipfile.ZipFile(ground.folder / "area.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", " " * (40 << 20))
    assert "unpacks to more" in refusal(
        *ground.arguments(ground.folder / "area.kmz"), preexec_fn=cap_memory
    )


def test_too_many_zones(ground):
    zones = [Point(300 * x, 300 * y).buffer(20, 1) for x in range(1, 26) for y in range(1, 26)]
    assert "the limit is 1500" in refusal(
        *ground.arguments(box(0, 0, 8000, 8000), zones=zones), preexec_fn=cap_memory
    )
