"""Plans shapes given in local metres, and measures the exported missions with outside libraries."""

import json
from dataclasses import dataclass
from itertools import combinations

from flight import Mission, too_close
from program import refusal, run, saved
from pyproj import Proj
from shapely import make_valid, union_all
from shapely.geometry import mapping


@dataclass
class Outcome:
    missions: list
    plan: dict
    stdout: str
    stderr: str

    @property
    def paths(self):
        return union_all([mission.path for mission in self.missions])

    @property
    def tours(self):
        return [tour for tour in self.plan["tours"] if tour["nodes"]]

    @property
    def conflicts(self):
        """The pairs of drones that come too close, or land on one spot."""
        return [
            (one["drone"], other["drone"])
            for (one, first), (other, second) in combinations(
                zip(self.tours, self.missions, strict=True), 2
            )
            if one["drone"] != other["drone"]
            and too_close(first, one["begins_s"], second, other["begins_s"])
        ]

    def coverage(self, area, swath):
        area = make_valid(area)
        seen = union_all([mission.path.buffer(swath / 2) for mission in self.missions])
        return area.intersection(seen).area / area.area


class Ground:
    def __init__(self, folder, origin=(47.0, 8.0)):
        self.folder = folder
        self.out = folder / "out"
        self.projection = Proj(proj="aeqd", lat_0=origin[0], lon_0=origin[1], datum="WGS84")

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
        area = self.file("area", area) if hasattr(area, "geom_type") else area
        words = ["plan", area] if area else ["plan"]
        words += ["--launch", launch if isinstance(launch, str) else self.place(*launch)]
        words += ["--no-fly", self.file("zone", *zones)] if zones else []
        fence = self.file("fence", fence) if hasattr(fence, "geom_type") else fence
        words += ["--fence", fence] if fence else []
        for name, value in options.items():
            flag = "--area" if name == "pick" else "--" + name.replace("_", "-")
            if value is True:
                words.append(flag)
            elif value is not None:
                for each in value if isinstance(value, list) else [value]:
                    words += [flag, each]
        return words

    def plan(self, *arguments, **options):
        return self.outcome(run(*self.arguments(*arguments, **options)), self.out)

    def refusal(self, *arguments, **options):
        return refusal(*self.arguments(*arguments, **options))

    def outcome(self, done, folder):
        files = sorted(
            folder.glob("missions/*.plan"),
            key=lambda file: (file.name[:2], len(file.name), file.name),
        )
        missions = [Mission(json.loads(file.read_text()), self.projection) for file in files]
        return Outcome(
            missions, json.loads((folder / "plan.json").read_text()), done.stdout, done.stderr
        )

    def replan(self, drones, source="out", target="next", **changes):
        """`drones` are their states in fleet order. A position is in metres."""
        named = [
            {"name": f"drone-{index + 1}", "status": "flying"}
            | drone
            | ({"position": self.lat_lon(*drone["position"])} if "position" in drone else {})
            for index, drone in enumerate(drones)
        ]
        state = saved(self.folder / "state.json", {"drones": named} | changes)
        done = run(
            "replan",
            self.folder / source,
            "--state",
            state,
            "--iterations",
            3000,
            "--out",
            self.folder / target,
        )
        return self.outcome(done, self.folder / target)

    def zone(self, shape):
        """As a state has it."""
        return {
            "polygons": [{"outer": [self.lat_lon(*point) for point in shape.exterior.coords[:-1]]}]
        }
