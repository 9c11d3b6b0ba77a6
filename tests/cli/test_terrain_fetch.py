"""The terrain command, against a server of our own on loopback."""

import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from ground import Ground
from land import Land
from program import run
from shapely import box

AREA = box(-200, 50, 300, 450)
WEST, EAST = (f"Copernicus_DSM_COG_10_N46_00_E00{lon}_00_DEM" for lon in (7, 8))


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.split("/")[1]
        self.server.asked.append(self.path)
        mishap = self.server.mishaps.pop(0) if self.server.mishaps else None
        if name not in self.server.tiles or mishap == "busy":
            self.send_error(503 if mishap else 404)
            return
        body = b"<html>Log in first</html>" if mishap == "portal" else self.server.tiles[name]
        self.send_response(200)
        if mishap != "cut, of no stated length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if str(mishap).startswith("cut") else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def ground(tmp_path):
    return Ground(tmp_path, (46.5, 8.0))


@pytest.fixture
def server(ground):
    with HTTPServer(("127.0.0.1", 0), Tiles) as serving:
        serving.asked, serving.mishaps = [], []
        serving.tiles = {
            name: Land(ground)
            .converted("tile.tif", f"-t_srs EPSG:4326 -te {edges} -ts 72 144")
            .read_bytes()
            for name, edges in {WEST: "7.98 46.48 8 46.52", EAST: "8 46.48 8.02 46.52"}.items()
        }
        threading.Thread(target=serving.serve_forever, args=[0.01]).start()
        yield serving
        serving.shutdown()


def fetch(ground, server, code=0):
    direct = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    return run(
        *("terrain", ground.file("area", AREA), "--out", ground.folder / "fetched.tif"),
        *("--around", 600, "--address", f"http://127.0.0.1:{server.server_port}"),
        code=code,
        env=direct,
    )


@pytest.mark.parametrize(
    "mishaps", [[], ["cut", "busy"], ["cut, of no stated length", "portal"]], ids=str
)
def test_the_tiles_are_joined_into_terrain_that_can_be_flown(ground, server, mishaps):
    server.mishaps = list(mishaps)
    done = fetch(ground, server)
    assert server.asked == [f"/{name}/{name}.tif" for name in [WEST] * (1 + len(mishaps)) + [EAST]]
    assert WEST in done.stderr
    found = ground.plan(AREA, terrain=ground.folder / "fetched.tif", swath=50)
    Land(ground).check(found)
    assert found.plan["coverage"] > 0.99


def test_a_missing_tile_is_a_void_and_never_a_zero(ground, server):
    del server.tiles[WEST]
    assert f"no tile {WEST}" in fetch(ground, server).stderr
    found = ground.plan(AREA, (100, 0), terrain=ground.folder / "fetched.tif", swath=50)
    assert found.paths.bounds[0] >= 30
    server.tiles.clear()
    assert "no tile for this area" in fetch(ground, server, code=2).stderr


def test_a_transfer_that_keeps_failing_leaves_the_old_file(ground, server):
    (ground.folder / "fetched.tif").write_text("old")
    server.mishaps = ["cut"] * 9
    assert "in 4 tries" in fetch(ground, server, code=1).stderr
    assert [file.read_text() for file in ground.folder.glob("fetched*")] == ["old"]
