"""`fly` against vehicles written with pymavlink. What was flown is judged by their own tracks."""

import itertools
import json
import signal

import pytest
from airfield import Radio, Serial, Tcp, Udp
from land import Land
from program import refusal, run
from pymavlink.dialects.v20 import common as mav
from shapely import Point, box
from vehicle import FENCE, MISSION, WAYPOINT

AREA = box(0, 0, 320, 200)
SWATH = 40


@pytest.fixture
def planned(ground):
    def plan(drones=2, area=AREA, **options):
        options = {"swath": SWATH, "altitude": 20, "flight_time": "15min"} | options
        return ground.plan(area, launch=(-30, 100), drones=drones, **options)

    return plan


def searching(vehicle):
    return vehicle.flying and AREA.buffer(-20).contains(Point(vehicle.at[:2]))


def zone_ahead_of(vehicle):
    """On a leg that it is yet to fly, and not upon it."""
    ahead = [
        vehicle.place_of(item)[:2]
        for item in vehicle.items[vehicle.item :]
        if item.command == WAYPOINT
    ]
    middles = [Point((one + other) / 2) for one, other in itertools.pairwise(ahead)]
    inside = [middle for middle in middles if AREA.contains(middle)]
    return max(inside, key=Point(vehicle.at[:2]).distance).buffer(12, cap_style="square")


def test_a_recall_and_a_zone_over_a_bad_radio_that_two_makes_share(planned, ground, airfield):
    planned()
    radio = Radio(Udp(), bad=True)
    first, second = airfield.set_out(radio, radio, firmwares=["px4", "ardupilot"])
    airfield.start("--auto")
    airfield.fly_until(lambda: first.flying and second.flying and searching(first))
    airfield.post("/drones/drone-1/recall")
    airfield.fly_until(lambda: not first.flying and len(second.uploads) > 1 and searching(second))
    zone = zone_ahead_of(second)
    airfield.post("/zones", ground.zone(zone))
    added_s = second.time_s
    stated = airfield.fly_to_the_end()

    seen = airfield.coverage(AREA - zone, SWATH)
    assert seen > 0.99
    assert seen - 0.02 < stated <= seen + 0.002
    assert second.lists[FENCE]
    airfield.check_safety()
    assert not any(zone.contains(Point(row[:2])) for row in second.track if row[3] > added_s)
    assert "It is for simulators" in airfield.errors.read_text()


def test_nothing_is_armed_or_replanned_unasked_and_a_pilot_is_never_fought(planned, airfield):
    planned()
    first, second = airfield.set_out(Radio(Tcp()), Radio(Serial()))
    airfield.start()
    airfield.fly_until(
        lambda: all(d["takeoff_in_s"] is not None for d in airfield.status["drones"])
    )
    airfield.fly_for(10)
    assert sorted(drone["takeoff_in_s"] > 30 for drone in airfield.status["drones"]) == [
        False,
        True,
    ]

    def pilots():
        for vehicle, drone in zip(airfield.vehicles, airfield.status["drones"], strict=True):
            if drone["takeoff_in_s"] == 0 and not vehicle.track:
                vehicle.take_off()

    airfield.chores.append(pilots)
    airfield.fly_until(lambda: first.flying and second.flying)
    early, late = sorted(airfield.vehicles, key=lambda vehicle: -len(vehicle.track))
    airfield.fly_until(lambda: searching(late))
    late.mode = "manual"
    airfield.fly_until(lambda: airfield.status["proposal"], 10)
    airfield.fly_for(10)
    proposal = airfield.status["proposal"]
    assert "taken over by its pilot" in proposal["reasons"][0]
    assert len(early.uploads) == 1
    assert airfield.request(f"/proposals/{proposal['number'] + 1}/accept", b"")[0] == 409
    airfield.post(f"/proposals/{proposal['number']}/accept")
    airfield.fly_until(lambda: len(early.uploads) == 2, 60)
    airfield.fly_for(20)
    assert (late.mode, late.modes_asked, len(late.uploads)) == ("manual", [], 1)
    assert not first.armed_by_link
    assert not second.armed_by_link


@pytest.mark.parametrize("mode", ["manual", "mission"])
def test_a_pilot_who_takes_over_a_holding_drone_keeps_it(planned, airfield, mode):
    planned(drones=1)
    [vehicle] = airfield.set_out(Radio(Udp(listens=True)), firmwares=["px4"])
    airfield.start("--auto")
    airfield.fly_until(lambda: searching(vehicle))
    vehicle.refuses = lambda item: mav.MAV_MISSION_DENIED
    airfield.post("/drones/drone-1/recall")
    airfield.fly_until(lambda: vehicle.mode == "hold")
    airfield.tick()
    vehicle.mode, vehicle.modes_asked = mode, []
    airfield.fly_for(30)
    assert (vehicle.mode, vehicle.modes_asked) == (mode, [])
    assert airfield.status["drones"][0]["status"] == "piloted"
    assert vehicle.has_a_whole_way_home()


@pytest.mark.parametrize("room", ["for two missions", "for one"])
def test_an_upload_refused_halfway_leaves_no_mixture_in_flight(planned, airfield, room):
    planned(drones=1)
    [vehicle] = airfield.set_out(Radio(Tcp()))
    airfield.start("--auto")
    airfield.fly_until(lambda: searching(vehicle))
    beside = room == "for two missions"
    last = len(vehicle.items) + 2 if beside else 4
    vehicle.capacity = 700 if beside else len(vehicle.items)
    vehicle.refuses = lambda item: item.seq == last and mav.MAV_MISSION_INVALID_PARAM1
    airfield.post("/drones/drone-1/recall")
    airfield.fly_until(lambda: "it refused" in airfield.alarms, 30)
    airfield.fly_for(12)
    assert vehicle.mode == ("mission" if beside else "hold")
    assert vehicle.has_a_whole_way_home() if beside else "may not be whole" in airfield.alarms
    vehicle.refuses = lambda item: None
    assert airfield.fly_to_the_end() < 0.9
    airfield.check_safety()


def test_killed_in_an_upload_and_restarted_with_no_ground_lost_or_counted_twice(
    planned, ground, airfield
):
    planned()
    first, second = airfield.set_out(Radio(Tcp(), bad=True), Radio(Tcp(), bad=True))
    airfield.start("--auto")
    airfield.fly_until(lambda: first.flying and second.flying and searching(first))
    before = airfield.post("/drones/drone-1/recall")["coverage"]
    airfield.fly_until(lambda: second.upload and len(second.upload["got"]) > 3, 60)
    airfield.kill()
    with (ground.out / "flown" / "flight-log.jsonl").open("a") as log:
        log.write('{"drone":0,"rep')
    assert all(vehicle.has_a_whole_way_home() for vehicle in airfield.vehicles if vehicle.flying)
    airfield.fly_for(15)
    airfield.start("--auto")
    assert before <= airfield.status["coverage"] <= airfield.coverage(AREA, SWATH)
    assert "another swarmplan" in refusal("fly", ground.out, *airfield.process.args[5:])
    stated = airfield.fly_to_the_end()
    assert 0.99 < stated <= airfield.coverage(AREA, SWATH) + 0.002
    assert len(first.track) < len(second.track)
    airfield.check_safety()


def test_a_reboot_a_silence_and_another_ground_station(planned, airfield):
    planned()
    first, second = airfield.set_out(Radio(Tcp()), Radio(Udp()))
    station = mav.MAVLink(second, 255, 190)  # Its packets reach swarmplan beside the vehicle's.

    def says(message):
        station.send(message)
        second.hear(mav.MAVLink(None).decode(bytearray(second.outbox[-1])))

    def chatter():
        station.heartbeat_send(mav.MAV_TYPE_GCS, mav.MAV_AUTOPILOT_INVALID, 0, 0, 0)
        says(station.mission_request_list_encode(2, 1, MISSION))
        says(station.mission_request_int_encode(2, 1, int(second.time_s) % 9, MISSION))

    airfield.chores.append(chatter)
    airfield.start("--auto")
    airfield.fly_until(lambda: second.uploads)
    second.reboot()
    airfield.fly_until(lambda: searching(first))
    first.reboot()
    airfield.radios[0].wire.hang_up()
    airfield.fly_until(lambda: searching(second))
    airfield.radios[1].down = True
    airfield.fly_for(15)
    drone = airfield.status["drones"][1]
    assert drone["status"] == "silent"
    assert (
        Point(airfield.ground.projection(*drone["position"][::-1])).distance(Point(second.at[:2]))
        < 60
    )
    airfield.radios[1].down = False
    assert airfield.fly_to_the_end() > 0.99
    assert "some ground was missed" in airfield.errors.read_text()
    airfield.check_safety()


def test_a_mission_from_another_ground_station_is_the_pilots(planned, airfield):
    planned(drones=1)
    [vehicle] = airfield.set_out(Radio(Tcp()))
    airfield.start("--auto")
    airfield.fly_until(lambda: searching(vehicle))
    vehicle.items[-3].x += 500
    vehicle.uploads.append([vehicle.signature(item) for item in vehicle.items])
    vehicle.link.mission_ack_send(255, 190, mav.MAV_MISSION_ACCEPTED, MISSION)
    airfield.fly_until(lambda: airfield.status["drones"][0]["status"] == "piloted", 30)
    airfield.fly_for(10)
    assert len(vehicle.uploads) == 2


def test_a_worse_battery_brings_it_home_and_a_new_one_finishes_the_search(planned, airfield):
    planned(drones=1, flight_time="6min", sorties="auto", swap_time="10s")
    [vehicle] = airfield.set_out(Radio(Tcp()))
    vehicle.flight_time_s /= 1.5
    airfield.start("--auto")
    airfield.fly_until(lambda: vehicle.track and not vehicle.flying)
    assert vehicle.battery > 0.19
    assert airfield.coverage(AREA, SWATH) < 0.95
    airfield.fly_for(20)
    assert (vehicle.flying, airfield.status["drones"][0]["next"]) == (False, "needs a full battery")
    vehicle.battery = 1
    assert airfield.fly_to_the_end() > 0.99
    airfield.check_safety()


@pytest.mark.parametrize(
    ("firmware", "fault", "words"),
    [
        ("ardupilot", "at", "stands 9 m from its spot"),
        ("ardupilot", "corrupts", "what was read back differs"),
        ("ardupilot", {"RTL_ALT": 15000}, "RTL_ALT returns at 150 m, above the ceiling"),
        ("ardupilot", {"FENCE_TYPE": 7}, "FENCE_RADIUS is 150 m"),
        ("px4", {"MPC_XY_VEL_MAX": 8.0}, "MPC_XY_VEL_MAX is 8 m/s"),
        ("px4", {"NAV_DLL_ACT": 5}, "NAV_DLL_ACT stops the motors"),
    ],
)
def test_it_stays_on_the_ground_until_it_suits_the_plan(planned, airfield, firmware, fault, words):
    planned(drones=1)
    [vehicle] = airfield.set_out(Radio(Tcp()), firmwares=[firmware])
    good = dict(vehicle.parameters)
    vehicle.at[0] += 9 * (fault == "at")
    vehicle.corrupts = fault == "corrupts"
    vehicle.parameters |= fault if isinstance(fault, dict) else {}
    airfield.start("--auto")
    airfield.fly_until(lambda: words in airfield.alarms, 60)
    airfield.fly_for(10)
    assert not vehicle.armed_by_link
    vehicle.at[0], vehicle.corrupts, vehicle.parameters = vehicle.spot[0], False, good
    airfield.fly_until(lambda: vehicle.flying, 120)


def test_a_high_climb_needs_the_airs_temperature_and_a_high_return(planned, ground, airfield):
    slope = Land(ground, lambda x, y: 500 + 0.8 * x.clip(0, 400)).file()
    assert "in cold air" in planned(drones=1, terrain=slope, clearance=20, flight_time="1h").stderr
    [vehicle] = airfield.set_out(Radio(Tcp()), firmwares=["ardupilot"])
    vehicle.parameters |= {"RTL_ALT": 50_000, "BARO_GND_TEMP": 0}
    airfield.start("--auto")
    airfield.fly_until(lambda: "set BARO_GND_TEMP" in airfield.alarms, 60)
    airfield.fly_for(10)
    assert not vehicle.armed_by_link
    vehicle.parameters["BARO_GND_TEMP"] = -3
    airfield.fly_until(lambda: searching(vehicle), 200)
    assert "RTL_ALT" not in airfield.alarms
    vehicle.parameters["RTL_ALT"] = 1500
    airfield.post("/drones/drone-1/recall")
    airfield.fly_until(lambda: "RTL_ALT returns at 15 m" in airfield.alarms, 60)


def test_an_interruption_leaves_a_record_that_a_later_search_takes(planned, ground, airfield):
    planned(drones=1)
    [vehicle] = airfield.set_out(Radio(Tcp()))
    airfield.start("--auto")
    airfield.fly_until(lambda: airfield.status["coverage"] > 0.3)
    airfield.process.send_signal(signal.SIGINT)
    assert 0.3 < airfield.fly_to_the_end() < 0.5
    assert vehicle.mode == "mission"
    rest = ground.replan([{"status": "ready", "battery_percent": 100}], source="out/flown")
    assert rest.plan["coverage"] > 0.99
    assert rest.coverage(AREA, SWATH) < 0.9
    planned(drones=1, swath=30)
    assert "the log of plan" in refusal("fly", ground.out, *airfield.process.args[5:])


def test_the_simulation_flies_several_sorties_and_leaves_no_record(planned, ground):
    plan = planned(flight_time="3min", sorties="auto", swap_time="20s")
    assert len(plan.missions) > 2
    done = run(
        "fly", ground.out, "--simulate", "--auto", "--speed-up", 100, "--port", 0, timeout=120
    )
    assert float(done.stdout.splitlines()[1].split("%")[0]) > 99
    assert not (ground.out / "flown").exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "give a --link for each drone, or --simulate"),
        (["--link", "drone-9=tcp:127.0.0.1:1"], "such as 'drone-1'"),
        (["--link", "drone-1=http:127.0.0.1:1"], "must be tcp:HOST:PORT"),
        (["--link", "drone-1=tcp:127.0.0.1:70000"], "the port is '70000'"),
        (["--link", "drone-1=tcp:127.0.0.1:1@300"], "system ID is 300"),
        (["--link", "drone-1=serial:/no/such/device:57600"], "cannot be opened"),
        (["--link", "drone-1={0}"], "'drone-2' has a flight, and no link"),
        (["--link", "drone-1={0}", "--link", "drone-1={0}"], "twice"),
        (["--link", "drone-1={0}@2", "--link", "drone-2={0}"], "one link and one system ID"),
        (["--simulate", "--port", "{1}"], "is taken"),
        (["--simulate", "--out", "{2}"], "has a plan or a flight already"),
    ],
)
def test_bad_options(planned, ground, options, words):
    planned(iterations=50)
    before = json.loads((ground.out / "plan.json").read_text())
    wire = Tcp()
    values = (wire.address, wire.address.split(":")[2], ground.out)
    assert words in refusal("fly", ground.out, *(each.format(*values) for each in options))
    wire.close()
    assert json.loads((ground.out / "plan.json").read_text()) == before
