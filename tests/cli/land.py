"""Terrain from a formula: files of it, and missions measured against the formula itself."""

from itertools import pairwise

import numpy as np
from program import execute, tool
from shapely import contains_xy


def hills(x, y):
    """A slope of 17 degrees, with a ridge on it."""
    return 900 + 0.3 * np.maximum(x, 0) + 90 * np.exp(-(((y - 330) / 130) ** 2))


def lattice(low, high, step):
    x, y = np.meshgrid(*(np.arange(a, b, step) for a, b in zip(low, high, strict=True)))
    return x.ravel(), y.ravel()


class Land:
    def __init__(self, ground, height=hills):
        self.ground, self.height = ground, height

    def file(self, name="land", bounds=(-900, -900, 1500, 1500), cell=10, void=None, **marks):
        """An ESRI ASCII grid. `written` stands in the void, and `declared` in the header."""
        west, south, east, north = bounds
        x, y = np.meshgrid(
            np.arange(west + cell / 2, east, cell), np.arange(north - cell / 2, south, -cell)
        )
        heights = self.height(x, y) + np.zeros_like(x)
        if void:
            heights[contains_xy(void, x, y)] = marks.get("written", -9999)
        header = f"ncols {x.shape[1]}\nnrows {x.shape[0]}\nxllcorner {west}\nyllcorner {south}"
        header += f"\ncellsize {cell}"
        header += f"\nNODATA_value {marks['declared']}" if "declared" in marks else ""
        path = self.ground.folder / f"{name}.asc"
        np.savetxt(path, heights, fmt="%.2f", header=header, comments="")
        path.with_suffix(".prj").write_text(self.ground.projection.crs.to_wkt("WKT1_ESRI"))
        return path

    def converted(self, name, warp="", translate="", source=None):
        """As GDAL's own tools project and write it."""
        warped, path = self.ground.folder / "warped.tif", self.ground.folder / name
        words = ["-overwrite", "-r", "bilinear", "-dstnodata", "-32767", *warp.split()]
        execute(tool("gdalwarp"), *words, source or self.file(), warped)
        execute(tool("gdal_translate"), *translate.split(), warped, path)
        return path

    def flown(self, mission, step=8, datum=None):
        """Points along a mission, with their heights in the land's datum."""
        base = self.height(*(mission.points[-1][:2] if datum is None else datum))
        legs = [
            np.linspace(start, end, 2 + int(np.linalg.norm(end - start) / step))
            for start, end in pairwise(mission.points)
        ]
        return np.vstack(legs) + np.array([0, 0, base])

    def distances(self, points):
        """From the nearest ground; negative under it."""
        east, north = lattice((-128, -128), (129, 129), 4)
        least = [
            np.sqrt(east**2 + north**2 + (z - self.height(x + east, y + north)) ** 2).min()
            for x, y, z in points
        ]
        return np.minimum(least, points[:, 2] - self.height(points[:, 0], points[:, 1]))

    def check(self, found, clearance=30, ceiling=120):
        assert found.missions
        for mission in found.missions:
            distances = self.distances(self.flown(mission))
            assert clearance <= distances.min() <= distances.max() <= ceiling
        assert not found.conflicts

    def coverage(self, found, area, swath, altitude=60):
        path = np.vstack([self.flown(mission, 3) for mission in found.missions])
        x, y = lattice(area.bounds[:2], area.bounds[2:], 6.7)
        seen = []
        for place in np.column_stack([x, y])[contains_xy(area, x, y)]:
            above = (path[:, 2] - self.height(*place)) / altitude
            away = np.hypot(*(path[:, :2] - place).T)
            seen.append(((away <= swath / 2 * np.minimum(1, above)) & (above <= 3)).any())
        return np.mean(seen)
