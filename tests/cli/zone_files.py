"""Writes features, given in local metres, in each format that zones come in."""

import json
import math
import zipfile
from dataclasses import dataclass

from program import execute, saved, tool
from shapely import LineString, Point, Polygon


@dataclass
class Feature:
    name: str
    shape: Point | LineString | Polygon | None
    radius: float = 0

    @property
    def kind(self):
        return "Circle" if self.radius else self.shape.geom_type if self.shape else "Nothing"

    @property
    def points(self):
        return list((self.shape.exterior if self.kind == "Polygon" else self.shape).coords)

    def distance(self, paths):
        return paths.distance(self.shape) - self.radius


def geojson(ground, features, name="zones.geojson"):
    entries = [
        {
            "type": "Feature",
            "properties": {"name": one.name} | ({"radius": one.radius} if one.radius else {}),
            "geometry": ground.geometry(one.shape) if one.shape else None,
        }
        for one in features
    ]
    return saved(ground.folder / name, {"type": "FeatureCollection", "features": entries})


def kml(ground, features):
    def placemark(one):
        if not one.shape:
            return f"<Placemark><name>{one.name}</name></Placemark>"
        tuples = " ".join("{1},{0}".format(*ground.lat_lon(*point)) for point in one.points)
        body = f"<coordinates>{tuples}</coordinates>"
        if one.kind == "Polygon":
            body = f"<outerBoundaryIs><LinearRing>{body}</LinearRing></outerBoundaryIs>"
        tag = one.shape.geom_type
        data = f'<Data name="Radius (m)"><value>{one.radius}</value></Data>' if one.radius else ""
        return (
            f"<Placemark><name>{one.name}</name><ExtendedData>{data}</ExtendedData>"
            f"<{tag}>{body}</{tag}></Placemark>"
        )

    return saved(ground.folder / "zones.kml", f"<kml>{''.join(map(placemark, features))}</kml>")


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            archive.write(file, file.name)
    return path


def kmz(ground, features):
    return zipped(ground.folder / "zones.kmz", [kml(ground, features)])


def csv(ground, features):
    rows = [
        "{},{},{},{}".format(one.name, *ground.lat_lon(*point), one.radius or "")
        for one in features
        for point in one.points
    ]
    return saved(ground.folder / "zones.csv", "\n".join(["name,lat,lon,radius_m", *rows]))


def gpx(ground, features):
    def element(one):
        places = ['lat="{}" lon="{}"'.format(*ground.lat_lon(*point)) for point in one.points]
        name = f"<name>{one.name}</name>"
        if len(places) > 1:
            points = "".join(f"<trkpt {place}/>" for place in places)
            return f"<trk>{name}<trkseg>{points}</trkseg></trk>"
        near = f"<gpxx:Proximity>{one.radius}</gpxx:Proximity>"
        more = f"<extensions><gpxx:WaypointExtension>{near}</gpxx:WaypointExtension></extensions>"
        return f"<wpt {places[0]}>{name}{more if one.radius else ''}</wpt>"

    body = "".join(map(element, features))
    return saved(ground.folder / "zones.gpx", f'<gpx version="1.1" creator="test">{body}</gpx>')


def converted(ground, features, target, *options):
    """By GDAL's own program, into UTM."""
    source = geojson(ground, features, "source.geojson")
    execute(tool("ogr2ogr"), "-t_srs", "EPSG:32632", *options, ground.folder / target, source)
    return ground.folder / target


def geopackage(ground, features):
    return converted(ground, features, "zones.gpkg")


def shapefiles(ground, features):
    """One for each kind of shape, in a ZIP."""
    for kind in {one.kind for one in features}:
        converted(ground, [one for one in features if one.kind == kind], f"zones-{kind}.shp")
    return zipped(ground.folder / "zones.zip", ground.folder.glob("zones-*"))


def ed269(ground, features, restriction="PROHIBITED", **band):
    def projection(one):
        if not one.radius:
            return ground.geometry(one.shape) if one.shape else None
        centre = ground.lat_lon(*one.points[0])[::-1]
        return {"type": "Circle", "center": centre, "radius": one.radius}

    band = {"uomDimensions": "M", "lowerLimit": 0, "lowerVerticalReference": "AGL"} | band
    zones = [
        {
            "identifier": f"Z{index}",
            "name": one.name,
            "restriction": restriction,
            "applicability": [{"permanent": "NO", "endDateTime": "2019-12-31T00:00:00Z"}],
            "geometry": [band | {"horizontalProjection": projection(one)}],
        }
        for index, one in enumerate(features)
    ]
    return saved(ground.folder / "ed269.json", {"UASZoneList": zones})


def ed318(ground, features, **layer):
    file = json.loads(geojson(ground, features).read_text())
    for entry, one in zip(file["features"], features, strict=True):
        entry["properties"] = {"name": [{"text": one.name, "lang": "en"}], "type": "PROHIBITED"}
        if one.shape:
            band = {"lower": 0, "lowerReference": "AGL", "upper": 150, "uom": "m"}
            entry["geometry"]["layer"] = band | layer
        if one.radius:
            entry["geometry"]["extent"] = {"subType": "Circle", "radius": one.radius}
    return saved(ground.folder / "ed318.json", file)


def sexagesimal(ground, point):
    def angle(degrees):
        minutes, seconds = divmod(round(degrees * 3600, 4), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:07.4f}"

    return "{} N {} E".format(*map(angle, ground.lat_lon(*point)))


def openair(ground, features, floor="GND"):
    lines = ["* Made up"]
    for one in features:
        lines += ["", "AC R", f"AN {one.name}", f"AL {floor}", "AH FL95"]
        if one.radius:
            lines += [f"V X={sexagesimal(ground, one.points[0])}", f"DC {one.radius / 1852}"]
        elif one.shape:
            lines += [f"DP {sexagesimal(ground, point)}" for point in one.points]
    return saved(ground.folder / "airspace.txt", "\n".join(lines))


def qgc(ground, features):
    polygons = [
        {"inclusion": False, "polygon": [ground.lat_lon(*point) for point in one.points]}
        for one in features
        if not one.radius
    ]
    circles = [
        {
            "inclusion": False,
            "circle": {"center": ground.lat_lon(*one.points[0]), "radius": one.radius},
        }
        for one in features
        if one.radius
    ]
    fence = {"polygons": polygons, "circles": circles}
    return saved(ground.folder / "zones.plan", {"fileType": "Plan", "geoFence": fence})


def waypoints(ground, features):
    rows = [
        "0 0 3 {} {} 0 0 0 {} {} 0 1".format(
            5004 if one.radius else 5002, one.radius or len(one.points), *ground.lat_lon(*point)
        )
        for one in features
        for point in one.points
    ]
    return saved(ground.folder / "zones.waypoints", "\n".join(["QGC WPL 110", *rows]))


SHAPES = ["Polygon", "Circle", "LineString", "Point"]
# Each with the kinds of feature that it can hold.
FORMATS = {
    **dict.fromkeys(
        [geojson, kml, kmz, geopackage, shapefiles, ed269, ed318, openair], (*SHAPES, "Nothing")
    ),
    **dict.fromkeys([csv, gpx, qgc], SHAPES),
    waypoints: SHAPES[:2],
}


def random_feature(draw, kind, name, low, high):
    x, y = draw.uniform(low, high), draw.uniform(low, high)
    angles = sorted(draw.uniform(0, math.tau) for _ in range(draw.randint(3, 6)))
    ring = [(x + 45 * math.cos(angle), y + 45 * math.sin(angle)) for angle in angles]
    shapes = {"Polygon": Polygon(ring), "LineString": LineString(ring[: draw.randint(2, 3)])}
    shape = None if kind == "Nothing" else shapes.get(kind, Point(x, y))
    return Feature(name, shape, round(draw.uniform(5, 40), 1) if kind == "Circle" else 0)
