"""Files of heights, as GDAL's own tools write them."""

import subprocess
import zipfile

import numpy as np
import pytest
from ground import Ground
from land import Land, hills
from program import BUILD, execute, saved, tool
from shapely import box

AREA = box(50, 150, 300, 450)
ONE_DEGREE = "-t_srs EPSG:4326 -te 7.999861111 45.999861111 9.000138889 47.000138889 -ts 3601 3601"


@pytest.fixture
def ground(tmp_path):
    return Ground(tmp_path, (46.5, 8.5))


def worst_error(land, found):
    """Of the heights that the plan carries, round the area."""
    terrain = found.plan["survey"]["terrain"]
    stored = np.array(terrain["heights_dm"], dtype=float) / 10
    middle = land.ground.projection(*terrain["centre"][::-1])
    x, y = np.meshgrid(
        *(
            centre + terrain["cell_m"] * (np.arange(count) - (count - 1) / 2)
            for centre, count in zip(middle, stored.shape[::-1], strict=True)
        )
    )
    return abs(stored - land.height(x, y))[(x > 50) & (x < 600) & (abs(y) < 480)].max()


@pytest.mark.parametrize(
    ("name", "warp", "translate"),
    [
        ("utm.tif", "-t_srs EPSG:32632", "-co COMPRESS=DEFLATE -co TILED=YES"),
        ("swiss.tif", "-t_srs EPSG:21781 -tr 4 4", ""),
        ("mercator.tif", "-t_srs EPSG:3857", "-mo AREA_OR_POINT=Point"),
        ("scaled.tif", "-t_srs EPSG:4326", "-ot Int16 -scale 0 1 0 10 -a_scale 0.1"),
        ("N46E008.hgt", ONE_DEGREE, "-ot Int16"),
        ("n46.dt2", ONE_DEGREE, "-ot Int16 -of DTED"),
        (
            "quad.dem",
            "-t_srs EPSG:32632 -tr 10 10 -te 461005 5149005 462505 5150505",
            "-of USGSDEM",
        ),
    ],
)
def test_each_format_gives_the_true_heights(ground, name, warp, translate):
    land = Land(ground)
    found = ground.plan(AREA, terrain=land.converted(name, warp, translate), swath=50)
    assert worst_error(land, found) < 2.5
    land.check(found)


def test_a_zipped_tile(ground):
    land = Land(ground)
    tile = land.converted("N46E008.hgt", ONE_DEGREE, "-ot Int16")
    with zipfile.ZipFile(ground.folder / "N46E008.hgt.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tile, tile.name)
    tile.unlink()
    assert worst_error(land, ground.plan(AREA, terrain=archive.filename, swath=50)) < 2.5


def test_tiles_meet_without_a_seam(ground):
    land = Land(ground)
    west = land.file("west", (-900, -900, 200, 1500))
    east = land.file("east", (200, -900, 1500, 1500), cell=20)
    found = ground.plan(AREA, terrain=[west, east], swath=50)
    assert worst_error(land, found) < 4
    assert "void" not in found.stderr


def test_heights_in_feet(ground):
    feet = Land(ground, lambda x, y: hills(x, y) / 0.3048).file()
    found = ground.plan(AREA, terrain=feet, terrain_unit="ft", swath=50)
    assert worst_error(Land(ground), found) < 1


def test_a_mast_in_a_fine_grid_is_not_lost(ground):
    land = Land(ground, lambda x, y: 400 + 70 * (np.hypot(x - 171, y - 302) < 1.6))
    found = ground.plan(AREA, terrain=land.file(bounds=(-100, -100, 400, 550), cell=2), swath=50)
    points = land.flown(found.missions[0], 1)
    assert np.linalg.norm(points - (171, 302, 470), axis=1).min() > 30
    assert points[np.hypot(*(points[:, :2] - (171, 302)).T) < 30, 2].min() > 470


def test_a_huge_file_costs_only_its_window(ground):
    huge = ground.folder / "huge.tif"
    words = "-outsize 24000 24000 -ot Float32 -a_ullr -12000 12000 12000 -12000 -co SPARSE_OK=YES"
    crs = ground.projection.crs.to_wkt()
    execute(tool("gdal_create"), *words.split(), "-a_srs", crs, "-co", "TILED=YES", huge)
    execute(tool("gdalwarp"), "-r", "bilinear", Land(ground).file(), huge)
    command = [tool("time"), "-f", "%M", BUILD / "swarmplan", *ground.arguments(AREA, terrain=huge)]
    done = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, check=True
    )
    assert int(done.stderr.split()[-1]) < 200_000


def test_what_is_no_terrain_is_refused_by_name(ground):
    land = Land(ground)
    whole = land.converted("whole.tif")
    cut = ground.folder / "cut.tif"
    cut.write_bytes(whole.read_bytes()[:60_000])
    bare = land.file("bare")
    bare.with_suffix(".prj").unlink()
    pointer = land.converted("pointer.tif", translate="-of VRT")
    for file, words in {
        cut: "damaged",
        saved(ground.folder / "marked.asc", "\ufeff" + bare.read_text()): "byte-order mark",
        bare: "no coordinate system",
        pointer: "is not GeoTIFF",
        land.converted("photo.tiff", translate="-b 1 -b 1 -b 1 -ot Byte"): "a picture",
        land.file("far", (9000, 9000, 9500, 9500)): "no heights near the area",
        saved(ground.folder / "empty.hgt", ""): "damaged",
        ground.folder / "absent.tif": "no such file",
    }.items():
        message = ground.refusal(AREA, terrain=file)
        assert file.name in message
        assert words in message


def test_a_datum_of_unknown_shift_is_warned_of(ground):
    land = Land(ground)
    assert (
        "datum"
        not in ground.plan(AREA, terrain=land.converted("known.tif", "-t_srs EPSG:21781")).stderr
    )
    odd = land.converted("odd.tif", "-t_srs EPSG:4326", "-a_srs EPSG:4004")
    assert "shift from WGS 84 is not known" in ground.plan(AREA, terrain=odd).stderr
