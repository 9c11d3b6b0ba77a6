"""Kinds of state in which a replan could fail a drone."""

import math
import shutil

import pytest
from program import EXAMPLES, SAMPLES, run, saved
from shapely import LineString, Point, box

SQUARE = box(0, 0, 600, 600)
LOST = {"status": "lost"}


def plan(ground, area=SQUARE, **options):
    return ground.plan(area, **{"swath": 40, "flight_time": "25min"} | options)


def just_past(mission, waypoint, battery, **more):
    """The state of a drone that has reached so many waypoints."""
    at = LineString(mission.path.coords[waypoint - 1 : waypoint + 1]).interpolate(8)
    return {
        "position": (at.x, at.y),
        "battery_percent": battery,
        "waypoints_reached": waypoint,
    } | more


def credited_m(ground, outcome):
    return sum(
        LineString([ground.projection(lon, lat) for lat, lon in track]).length
        for track in outcome.plan["flown"]
    )


def test_a_weak_battery_is_swapped_as_a_step_of_the_timetable(ground):
    plan(ground, sorties="auto")
    found = ground.replan([{"status": "ready", "battery_percent": 22}])
    assert [(tour["begins_s"], tour["swaps_battery"]) for tour in found.tours] == [(180, True)]
    assert "changes its battery" in found.stdout
    assert found.plan["coverage"] > 0.99


def test_a_drone_between_two_new_zones_leaves_along_the_gap(ground):
    plan(ground, flight_time="40min")
    zones = [box(200, 100, 204, 500), box(222, 100, 400, 500)]
    found = ground.replan(
        [{"position": (212, 300), "battery_percent": 90}],
        no_fly=[ground.zone(zone) for zone in zones],
    )
    assert min(found.paths.distance(zone) for zone in zones) >= 5
    assert not found.tours[0]["stranded"]
    assert found.plan["coverage"] > 0.98


def test_landing_slots_are_paid_for_before_lanes(ground):
    first = plan(ground, box(0, 0, 1000, 1000), drones=3)
    found = ground.replan([just_past(mission, 2, 55) for mission in first.missions])
    assert not found.conflicts
    assert all(300 < mission.seconds() <= 0.35 * 1500 for mission in found.missions)


def test_no_drone_keeps_lanes_while_another_waits_far_into_its_reserve(ground):
    """The third to land must wait. For the one in the east, that would leave 10%."""
    plan(ground, box(0, 0, 700, 450), launch=(-40, 200), drones=3, altitude=40, flight_time="20min")
    found = ground.replan(
        [
            {"position": (297, 390), "battery_percent": 39, "drain": 2.63},
            {"position": (345, 52), "battery_percent": 55, "drain": 2.8},
            {"position": (681, 244), "battery_percent": 50, "drain": 2.57},
        ]
    )
    assert not found.conflicts
    assert min(tour["battery_left"] for tour in found.tours) > 0.15


def test_launch_points_a_few_metres_apart_keep_the_rule(ground):
    drones = [{"launch": ground.lat_lon(11 * index, 0)} for index in range(3)]
    first = plan(ground, fleet=saved(ground.folder / "fleet.json", drones))
    assert [mission.path.coords[0][0] for mission in first.missions] == pytest.approx(
        [0, 11, 22], abs=0.01
    )
    assert not first.conflicts
    assert not ground.replan([just_past(mission, 3, 30) for mission in first.missions]).conflicts


def test_drones_that_share_a_height_keep_the_rule(ground):
    first = plan(ground, drones=3, altitude=120)
    assert "only the timetable keeps these apart" in first.stderr
    assert not first.conflicts
    recalled = {"status": "returning", "battery_percent": 80}
    found = ground.replan([recalled | {"position": (x, x)} for x in (300, 330, 360)])
    assert not found.conflicts
    assert not any(tour["stranded"] for tour in found.tours)

    found = ground.replan([recalled | {"position": (x, x)} for x in (300, 305, 400)])
    assert found.conflicts == [(0, 1)]
    assert found.stderr.count("is too close to another drone") == 2
    one, other = (mission.samples(0)[:200, :3] for mission in found.missions[:2])
    gaps = [math.dist(*pair) for pair in zip(one, other, strict=True)]
    assert min(gaps) > 7
    assert min(gaps[20:]) > 15


@pytest.mark.parametrize("claimed", [15, 999])
def test_the_position_overrules_a_count_that_is_too_high(ground, claimed):
    [mission] = plan(ground).missions
    found = ground.replan([just_past(mission, 5, 85, waypoints_reached=claimed)])
    assert f"at waypoint {claimed}" in found.stderr
    assert credited_m(ground, found) == pytest.approx(
        LineString(mission.path.coords[:5]).length + 8, abs=0.1
    )


@pytest.mark.parametrize("wind", [None, "5@200"])
def test_the_state_takes_the_item_that_the_ground_station_shows(ground, wind):
    [mission] = plan(ground, wind=wind, flight_time="60min").missions
    sixth = [item["doJumpId"] for item in mission.items if item["command"] in (16, 22)][5]
    state = just_past(mission, 5, 85, mission_item=sixth)
    del state["waypoints_reached"]
    flown_m = LineString(mission.path.coords[:5]).length
    assert credited_m(ground, ground.replan([state])) == pytest.approx(flown_m + 8, abs=0.1)
    assert credited_m(ground, ground.replan([LOST | {"mission_item": sixth}])) == pytest.approx(
        flown_m, abs=0.1
    )


def test_a_wind_that_is_too_strong_for_one_drone_does_not_stop_the_others(ground):
    fleet = saved(ground.folder / "fleet.json", [{"speed_mps": 15}, {"speed_mps": 8}])
    fast, slow = (just_past(mission, 3, 90) for mission in plan(ground, fleet=fleet).missions)
    gale = {"speed_mps": 9, "from_degrees": 225}
    found = ground.replan([fast, LOST], wind=gale)
    assert found.missions[0].asks_what_the_wind_allows(15, (9, 225))
    assert "STRANDED" not in found.stderr

    found = ground.replan([fast, slow], wind=gale)
    assert "'drone-2' is STRANDED: it makes no headway" in found.stderr
    again = ground.replan([fast | {"waypoints_reached": 1}, LOST], source="next", target="again")
    assert len(again.missions) == 1


def test_a_zone_over_a_launch_point_sends_its_drone_to_another(ground):
    fleet = saved(ground.folder / "fleet.json", [{}, {"launch": ground.lat_lon(600, 0)}])
    states = [just_past(mission, 5, 90) for mission in plan(ground, fleet=fleet).missions]
    zone = box(570, -30, 630, 10)
    assert len(ground.replan([states[0], LOST], no_fly=[ground.zone(zone)]).missions) == 1
    found = ground.replan(states, no_fly=[ground.zone(zone)])
    assert "lands at that of 'drone-1'" in found.stderr
    assert math.hypot(*found.missions[1].path.coords[-1]) == pytest.approx(6, abs=0.01)
    assert found.paths.distance(zone) >= 10
    assert not found.conflicts


@pytest.mark.parametrize("covers_home", [False, True])
def test_a_zone_over_the_whole_area_sends_everyone_out_of_it(ground, covers_home):
    first = plan(ground, launch=(-60, 0), drones=2)
    zone = box(-200 if covers_home else -5, -50, 650, 650)
    found = ground.replan(
        [just_past(mission, 4, 80) for mission in first.missions], no_fly=[ground.zone(zone)]
    )
    assert len(found.missions) == 2
    assert all(
        LineString(mission.path.coords[1:]).distance(zone) >= 10 for mission in found.missions
    )
    assert ("lands on unknown ground" in found.stderr) == covers_home
    assert not found.conflicts


@pytest.mark.parametrize("fate", [LOST, {"battery_percent": 21}])
def test_unlimited_sorties_take_over_all_of_a_failed_drones_ground(ground, fate):
    first = plan(ground, box(0, 0, 1500, 1000), drones=2, flight_time="20min", sorties="auto")
    states = [
        just_past(mission, 2, 90)
        for mission, tour in zip(first.missions, first.tours, strict=True)
        if tour["sortie"] == 0
    ]
    found = ground.replan([states[0], states[1] | fate])
    assert found.plan["coverage"] > 0.995
    assert all(mission.seconds() <= 960 for mission in found.missions)


def test_a_chain_of_replans_never_gains_a_battery(ground):
    first = plan(ground, box(0, 0, 1200, 1000), flight_time="15min", sorties=2)
    second = ground.replan([just_past(first.missions[1], 3, 80, flight=2)])
    third = ground.replan([just_past(second.missions[0], 2, 70)], source="next", target="third")
    assert (len(second.missions), len(third.missions)) == (1, 1)
    landed = {
        "status": "ready",
        "battery_percent": 100,
        "waypoints_reached": len(first.missions[0].points),
    }
    assert [tour.get("swaps_battery") for tour in ground.replan([landed]).tours] == [None]


def test_lanes_keep_their_identities(ground):
    def lanes(outcome):
        return [
            (
                lane["id"],
                LineString([ground.projection(*lane[end][::-1]) for end in ("from", "to")]),
            )
            for tour in outcome.tours
            for lane in tour["lanes"]
        ]

    first = plan(ground, drones=2)
    found = ground.replan([just_past(first.missions[0], 3, 95), LOST | {"waypoints_reached": 3}])
    for number, line in lanes(found):
        assert any(number == old and before.distance(line) < 0.01 for old, before in lanes(first))


def test_a_drone_in_its_climb_goes_on_up_and_a_draining_one_turns_back_sooner(ground):
    [mission] = plan(ground).missions
    found = ground.replan([{"position": (0, 0), "battery_percent": 98, "height_m": 20, "drain": 2}])
    assert [point[2] for point in found.missions[0].points[:3]] == [20, 60, 60]
    assert found.missions[0].seconds() <= 0.78 * 750 < mission.seconds()


def test_a_drone_that_is_far_off_is_named_and_the_rest_fly_on(ground):
    first = plan(ground, drones=2)
    found = ground.replan(
        [just_past(first.missions[0], 3, 90), {"position": (0, 900_000), "battery_percent": 90}]
    )
    assert "'drone-2' is STRANDED and has no mission" in found.stderr
    assert Point(found.missions[0].path.coords[-1]).distance(Point(0, 0)) < 0.01


def test_a_plan_of_version_1_is_replanned_by_the_measured_model(tmp_path, ground):
    ground.out.mkdir()
    shutil.copy(SAMPLES / "fleet-plan-v1.json", ground.out / "plan.json")
    done = run("replan", ground.out, "--state", EXAMPLES / "state.json", "--out", tmp_path / "next")
    found = type(ground)(tmp_path, (46.512, 8.041)).outcome(done, tmp_path / "next")
    assert len(found.missions) == 3
    assert not found.conflicts
    for tour, mission in zip(found.tours, found.missions, strict=True):
        assert mission.seconds() == pytest.approx(tour["time_s"], abs=0.2)
