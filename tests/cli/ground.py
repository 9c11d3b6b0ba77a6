"""Plans shapes given in local metres, and measures the exported missions with outside libraries."""

import json
import math
from dataclasses import dataclass
from itertools import pairwise

from program import refusal, run, saved
from pyproj import Proj
from shapely import LineString, make_valid, union_all
from shapely.geometry import mapping

WAYPOINT, LAND, TAKEOFF = 16, 21, 22


@dataclass
class Mission:
    file: dict
    path: LineString
    height: float
    speed: float
    holds: float
    takes_off: bool

    def seconds(self, wind=(0, 0)):
        """By the flight model as the manual states it, in complex numbers."""
        air = -wind[0] * 1j * math.e ** (-1j * math.radians(wind[1]))
        legs = [complex(*b) - complex(*a) for a, b in pairwise(self.path.coords) if a != b]
        total = self.holds + self.height / 2 + (self.height / 3 if self.takes_off else 0)
        for leg in legs:
            felt = air / (leg / abs(leg))
            total += abs(leg) / min(self.speed, felt.real + math.sqrt(self.speed**2 - felt.imag**2))
        turning = sum(abs(a / abs(a) - b / abs(b)) / 2 for a, b in pairwise(legs))
        return total + turning * self.speed / 2.5


@dataclass
class Outcome:
    missions: list
    plan: dict
    stdout: str
    stderr: str

    @property
    def paths(self):
        return union_all([mission.path for mission in self.missions])

    def coverage(self, area, swath):
        area = make_valid(area)
        seen = union_all([mission.path.buffer(swath / 2) for mission in self.missions])
        return area.intersection(seen).area / area.area


class Ground:
    def __init__(self, folder, origin=(47.0, 8.0)):
        self.folder = folder
        self.out = folder / "out"
        self.projection = Proj(proj="aeqd", lat_0=origin[0], lon_0=origin[1], ellps="WGS84")

    def lat_lon(self, x, y):
        return list(self.projection(x, y, inverse=True))[::-1]

    def place(self, x, y):
        return "{:.9f},{:.9f}".format(*self.lat_lon(x, y))

    def geometry(self, shape):
        def convert(part):
            if isinstance(part[0], float):
                return self.lat_lon(*part)[::-1]
            return [convert(inner) for inner in part]

        return {"type": shape.geom_type, "coordinates": convert(mapping(shape)["coordinates"])}

    def file(self, name, *shapes, names=()):
        features = [
            {
                "type": "Feature",
                "properties": {"name": names[index] if names else f"{name} {index + 1}"},
                "geometry": self.geometry(shape),
            }
            for index, shape in enumerate(shapes)
        ]
        return saved(
            self.folder / f"{name}.geojson", {"type": "FeatureCollection", "features": features}
        )

    def arguments(self, area, launch=(0, 0), zones=(), fence=None, **options):
        options = {
            "flight_time": "60min",
            "swath": 30,
            "iterations": 2000,
            "out": self.out,
        } | options
        words = ["plan", self.file("area", area) if hasattr(area, "geom_type") else area]
        words += ["--launch", launch if isinstance(launch, str) else self.place(*launch)]
        words += ["--no-fly", self.file("zone", *zones)] if zones else []
        words += ["--fence", self.file("fence", fence)] if fence else []
        for name, value in options.items():
            flag = "--area" if name == "pick" else "--" + name.replace("_", "-")
            words += [] if value is None else [flag, value]
        return words

    def plan(self, *arguments, **options):
        return self.outcome(run(*self.arguments(*arguments, **options)), self.out)

    def refusal(self, *arguments, **options):
        return refusal(*self.arguments(*arguments, **options))

    def outcome(self, done, folder):
        missions = [self.mission(file) for file in sorted(folder.glob("missions/*.plan"))]
        return Outcome(
            missions, json.loads((folder / "plan.json").read_text()), done.stdout, done.stderr
        )

    def mission(self, path):
        file = json.loads(path.read_text())
        items = file["mission"]["items"]
        moves = [item["params"] for item in items if item["command"] in (WAYPOINT, LAND, TAKEOFF)]
        assert items[-1]["command"] == LAND
        assert moves[-1][4:6] == file["mission"]["plannedHomePosition"][:2]
        return Mission(
            file=file,
            path=LineString([self.projection(move[5], move[4]) for move in moves]),
            height=moves[0][6],
            speed=next(item["params"][1] for item in items if item["command"] == 178),
            holds=sum(move[0] for move in moves),
            takes_off=items[0]["command"] == TAKEOFF,
        )
