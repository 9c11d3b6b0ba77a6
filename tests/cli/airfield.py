"""Runs `swarmplan fly` against vehicles on the loopback, over radios that may be bad."""

import contextlib
import json
import os
import random
import socket
import subprocess
import time
import tty
import urllib.error
import urllib.request
from itertools import combinations

import numpy as np
from program import BUILD
from pymavlink.dialects.v20 import common as mav
from shapely import LineString, union_all
from vehicle import TICK_S, Vehicle

LOOPBACK = "127.0.0.1"
SPEED_UP = 16
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Tcp:
    def __init__(self):
        self.server = socket.create_server((LOOPBACK, 0))
        self.server.setblocking(False)
        self.address = f"tcp:{LOOPBACK}:{self.server.getsockname()[1]}"
        self.client = None

    def receive(self):
        with contextlib.suppress(BlockingIOError):
            client = self.server.accept()[0]
            self.hang_up()
            self.client = client
            client.setblocking(False)
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return self.client.recv(1 << 16) if self.client else b""

    def send(self, data):
        if self.client:
            self.client.send(data)

    def hang_up(self):
        if self.client:
            self.client.close()
        self.client = None

    def close(self):
        self.hang_up()
        self.server.close()


class Udp:
    """It sends to where swarmplan listens; or, if it `listens`, answers whoever sends to it."""

    def __init__(self, listens=False):
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind((LOOPBACK, 0))
        self.socket.setblocking(False)
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind((LOOPBACK, 0))
            self.peer = None if listens else probe.getsockname()
        self.address = f"udp:{LOOPBACK}:{(self.peer or self.socket.getsockname())[1]}"

    def receive(self):
        data, self.peer = self.socket.recvfrom(1 << 16)
        return data

    def send(self, data):
        if self.peer:
            self.socket.sendto(data, self.peer)

    def close(self):
        self.socket.close()


class Serial:
    def __init__(self):
        self.ours, self.theirs = os.openpty()
        tty.setraw(self.theirs)
        os.set_blocking(self.ours, False)
        self.address = f"serial:{os.ttyname(self.theirs)}:57600"

    def receive(self):
        return os.read(self.ours, 1 << 16)

    def send(self, data):
        os.write(self.ours, data)

    def close(self):
        os.close(self.ours)
        os.close(self.theirs)


class Radio:
    """A bad one loses 30% of the packets each way, and repeats, reorders and adds garbage."""

    def __init__(self, wire, bad=False):
        self.wire, self.bad, self.down = wire, bad, False
        self.vehicles, self.delayed = [], {"up": [], "down": []}
        self.random = random.Random(1)
        self.parser = mav.MAVLink(None)
        self.parser.robust_parsing = True

    def garbled(self, packets, way):
        if self.down or not self.bad:
            return [] if self.down else packets
        passed = []
        for packet in packets:
            luck = self.random.random()
            if 0.3 <= luck < 0.35:
                self.delayed[way].append(packet)
            elif luck >= 0.35:
                passed += [packet] * (2 if luck < 0.45 else 1) + self.delayed[way]
                self.delayed[way] = []
        return passed

    def relay(self):
        data = b""
        with contextlib.suppress(OSError):
            while more := self.wire.receive():
                data += more
        for message in self.garbled(self.parser.parse_buffer(data) or [], "up"):
            for vehicle in self.vehicles:
                vehicle.hear(message)
        for vehicle in self.vehicles:
            packets, vehicle.outbox = vehicle.outbox, []
            for packet in self.garbled(packets, "down"):
                if self.bad and self.random.random() < 0.05:
                    noise = self.random.randbytes(self.random.randrange(40))
                    packet = noise + packet[: self.random.randrange(len(packet))] + packet
                with contextlib.suppress(OSError):
                    self.wire.send(packet)


class Airfield:
    def __init__(self, ground):
        self.ground = ground
        self.process, self.vehicles, self.radios, self.chores = None, [], [], []
        self.errors = ground.folder / "errors.txt"

    def set_out(self, *radios, firmwares=()):
        """A vehicle on each spot of the ground's plan, with the radio of the same place."""
        self.fleet = json.loads((self.ground.out / "plan.json").read_text())["survey"]["fleet"]
        self.radios = list(radios)
        for index, (craft, radio) in enumerate(zip(self.fleet, radios, strict=True)):
            spot = self.ground.projection(*craft["launch"][::-1])
            firmware = firmwares[index] if firmwares else "ardupilot"
            vehicle = Vehicle(
                index + 1, self.ground.projection, spot, craft["flight_time_s"], firmware
            )
            radio.vehicles.append(vehicle)
            self.vehicles.append(vehicle)
        return self.vehicles

    def start(self, *options):
        links = [
            f"--link={self.fleet[index]['name']}={radio.wire.address}"
            for index, radio in enumerate(self.radios)
        ]
        with self.errors.open("a") as errors:
            self.process = subprocess.Popen(
                [BUILD / "swarmplan", "fly", self.ground.out, "--port", "0", *links, *options],
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
            )
        line = self.process.stdout.readline()
        assert line.startswith("Console: "), self.errors.read_text()
        self.console = line.split()[1]

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def close(self):
        if self.process:
            self.kill()
            print(self.errors.read_text())
        for radio in set(self.radios):
            radio.wire.close()

    def request(self, path, body=None, method=None, headers=None):
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = urllib.request.Request(self.console + path, data, headers or {}, method=method)
        try:
            with OPENER.open(request, timeout=60) as response:
                return response.status, json.load(response)
        except urllib.error.HTTPError as error:
            with error:
                return error.code, json.load(error)

    def post(self, path, body=b""):
        code, answer = self.request(path, body)
        assert code == 200, answer
        return answer

    @property
    def status(self):
        return self.request("/status")[1]

    @property
    def alarms(self):
        return "\n".join(self.status["alarms"])

    def tick(self):
        """The vehicles' time passes only here, and not while swarmplan is busy with a replan."""
        for vehicle in self.vehicles:
            vehicle.tick()
        for chore in self.chores:
            chore()
        until = time.monotonic() + TICK_S / SPEED_UP
        while time.monotonic() < until:
            for radio in dict.fromkeys(self.radios):
                radio.relay()
            time.sleep(0.0005)
        if self.vehicles and self.vehicles[0].time_s % 1 == 0 and self.process.poll() is None:
            with contextlib.suppress(OSError):
                self.request("/status")

    def fly_for(self, seconds):
        for _ in range(int(seconds / TICK_S)):
            self.tick()

    def fly_until(self, condition, within_s=900):
        for _ in range(int(within_s / TICK_S)):
            if condition():
                return
            self.tick()
        raise AssertionError("it never came to that")

    def fly_to_the_end(self):
        """Returns the coverage that swarmplan states."""
        self.fly_until(lambda: self.process.poll() is not None, 1500)
        assert self.process.returncode == 0
        return json.loads((self.ground.out / "flown" / "plan.json").read_text())["coverage"]

    # From the vehicles' own tracks.

    def coverage(self, area, swath, vehicles=None):
        tracks = [vehicle.track for vehicle in vehicles or self.vehicles if vehicle.track]
        strips = [
            LineString(np.array(track)[:, :2]).simplify(0.05).buffer(swath / 2) for track in tracks
        ]
        return area.intersection(union_all(strips)).area / area.area

    def check_safety(self, zone=None):
        for vehicle in self.vehicles:
            assert not vehicle.faults
            assert not vehicle.flying
            assert np.linalg.norm(vehicle.at[:2] - vehicle.spot) < 2
            assert vehicle.battery > 0.19
            assert not (zone and zone.intersects(LineString(np.array(vehicle.track)[:, :2])))
        for one, other in combinations(self.vehicles, 2):
            theirs = {row[3]: row for row in other.track}
            gaps = np.array(
                [np.subtract(row, theirs[row[3]]) for row in one.track if row[3] in theirs]
            ).reshape(-1, 4)
            assert not ((np.hypot(gaps[:, 0], gaps[:, 1]) < 15) & (abs(gaps[:, 2]) < 4)).any()
