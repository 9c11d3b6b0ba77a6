import pytest
from program import refusal, run, saved
from shapely import LineString, Point, box

AREA = box(0, 0, 600, 600)


class Underway:
    """Three drones, each halfway along its fifth leg."""

    def __init__(self, ground):
        self.ground = ground
        self.first = ground.plan(AREA, drones=3, flight_time="25min")
        self.positions = [
            LineString(mission.path.coords[4:6]).centroid for mission in self.first.missions
        ]
        self.drones = [
            {
                "name": f"drone-{index + 1}",
                "status": "flying",
                "position": ground.lat_lon(at.x, at.y),
                "battery_percent": 85,
                "waypoints_reached": 5,
            }
            for index, at in enumerate(self.positions)
        ]

    def arguments(self, folder="out", **changes):
        state = saved(self.ground.folder / "state.json", {"drones": self.drones} | changes)
        return (
            "replan",
            self.ground.folder / folder,
            "--state",
            state,
            "--iterations",
            3000,
            "--out",
            self.ground.folder / "next",
        )

    def replan(self, **changes):
        return self.ground.outcome(run(*self.arguments(**changes)), self.ground.folder / "next")

    def coverage(self, outcome, area=AREA):
        for mission, at in zip(self.first.missions, self.positions, strict=True):
            area -= LineString([*mission.path.coords[:5], at]).buffer(15)
        return outcome.coverage(area, 30)


@pytest.fixture
def underway(ground):
    return Underway(ground)


def test_with_nothing_amiss_the_missions_go_on_from_the_air(underway):
    found = underway.replan()
    for old, new, at in zip(
        underway.first.missions, found.missions, underway.positions, strict=True
    ):
        assert not new.takes_off
        assert Point(new.path.coords[0]).distance(at) < 0.01
        assert old.path.buffer(0.05).covers(new.path)
    assert not found.conflicts


def test_a_lost_drone_an_added_one_and_a_new_wind(underway):
    underway.drones[1]["status"] = "lost"
    spare = {"name": "spare", "flight_time": "20min", "launch": underway.ground.lat_lon(600, 0)}
    found = underway.replan(added=[spare], wind={"speed_mps": 4, "from_degrees": 90})
    assert [mission.takes_off for mission in found.missions] == [False, False, True]
    assert all(mission.seconds() <= 960 for mission in found.missions)
    assert underway.coverage(found) > 0.98


def test_a_new_zone_is_avoided_and_left_at_once(underway):
    inside = underway.positions[0]
    zone = {
        "name": "Winch",
        "circles": [{"centre": underway.ground.lat_lon(inside.x + 5, inside.y), "radius_m": 40}],
    }
    disc = Point(inside.x + 5, inside.y).buffer(40)
    found = underway.replan(no_fly=[zone])
    assert "'drone-1' is in a no-fly zone" in found.stderr
    assert all(
        LineString(mission.path.coords[1:]).distance(disc) >= 10 for mission in found.missions
    )
    assert underway.coverage(found, AREA - disc) > 0.98


def test_a_battery_drop_and_a_stranded_drone(underway):
    underway.drones[0]["battery_percent"] = 15
    underway.drones[1]["battery_percent"] = 32
    found = underway.replan()
    assert "'drone-1' is STRANDED" in found.stderr
    assert found.missions[0].path.length == pytest.approx(
        underway.positions[0].distance(Point(0, 0)), abs=0.01
    )
    assert found.missions[1].seconds() <= 0.12 * 1500
    assert found.missions[2].seconds() <= 0.65 * 1500


def test_a_replan_can_be_replanned(underway):
    underway.replan()
    for drone in underway.drones:
        drone["waypoints_reached"] = 1
    underway.drones[0]["status"] = "returning"
    found = underway.replan(folder="next")
    assert not any(
        found.plan["waypoints"][node]["searching"] for node in found.plan["tours"][0]["nodes"]
    )
    assert found.plan["coverage"] > 0.98


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"name": "nobody"}, "'nobody', which is not in the plan"),
        ({"battery_percent": 120}, "drones[0].battery_percent is 120"),
        ({"mission_item": 7}, "both mission_item and waypoints_reached"),
        ({"position": [8.0, 47.0]}, "swapped"),
        ({"batery": 3}, "drones[0].batery is not a known key"),
    ],
)
def test_a_bad_state_is_refused(underway, change, words):
    underway.drones[0] |= change
    assert words in refusal(*underway.arguments())
    assert not (underway.ground.folder / "next").exists()
