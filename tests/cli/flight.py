"""An exported mission, flown by the model and the rules as docs/flying.md states them."""

import cmath
import math
from itertools import pairwise

import numpy as np
from shapely import LineString

WAYPOINT, LAND, TAKEOFF, SPEED = 16, 21, 22, 178


class Mission:
    def __init__(self, file, projection):
        self.file = file
        self.items = file["mission"]["items"]
        self.takes_off = self.items[0]["command"] == TAKEOFF
        assert self.items[-1]["command"] == LAND
        assert self.items[-1]["params"][4:6] == file["mission"]["plannedHomePosition"][:2]
        self.points, self.speeds, self.holds = [], [], []
        speed = None
        for item in self.items:
            values = item["params"]
            if item["command"] == SPEED:
                speed = values[1]
            elif item["command"] in (TAKEOFF, WAYPOINT):
                self.points.append(np.array([*projection(values[5], values[4]), values[6]]))
                self.speeds.append(speed)
                self.holds.append(values[0])
        self.path = LineString([point[:2] for point in self.points])
        self.height = self.points[-1][2]
        self.speed = max(self.speeds[1:])

    def timed(self):
        """Rows of east, north, height and time, to the touch-down."""
        legs, velocities = [], [np.zeros(3)]
        for (start, end), speed in zip(pairwise(self.points), self.speeds[1:], strict=True):
            length, rise = math.dist(start, end), end[2] - start[2]
            cap = max(np.roots([1 / 2.5, 2.9, -length]))
            legs.append(max(length / min(speed, cap), rise / 2.5, -rise / 1.5) if length else 0)
            velocities.append((end - start) / (legs[-1] or 1))
        changes = [math.dist(*pair) / 5 for pair in pairwise([*velocities, np.zeros(3)])]
        clock = 6.5 + self.points[0][2] / 2.5 if self.takes_off else 0
        rows = [(*self.points[0][:2], 0, 0)] if self.takes_off else []
        for point, hold, change, leg in zip(
            self.points, self.holds, changes, [*legs, 0], strict=True
        ):
            rows += [(*point, clock), (*point, clock + hold + change)]
            clock += hold + change + leg
        clock += max(0, self.height - 10) / 1.5 + 1
        spot = self.points[-1][:2]
        return np.array([*rows, (*spot, min(10, self.height), clock), (*spot, 0, clock + 21)])

    def seconds(self):
        return self.timed()[-1, 3]

    def asks_what_the_wind_allows(self, airspeed, wind):
        air = -wind[0] * 1j * cmath.exp(-1j * math.radians(wind[1]))
        for (start, end), asked in zip(pairwise(self.points), self.speeds[1:], strict=True):
            if abs(leg := complex(*(end - start)[:2])) > 0.1:
                felt = air / (leg / abs(leg))
                allowed = min(airspeed, felt.real + math.sqrt(airspeed**2 - felt.imag**2))
                if abs(asked - allowed) > 0.03:
                    return False
        return True

    def samples(self, begins):
        rows = self.timed()
        times = np.arange(0, rows[-1, 3], 0.5)
        return np.column_stack(
            [*(np.interp(times, rows[:, 3], axis) for axis in rows.T[:3]), times + begins]
        )


def too_close(one, one_begins, other, other_begins):
    """The rule, less a little for sampling and for where in a turn a waypoint is passed."""
    theirs = other.samples(other_begins)
    for sample in one.samples(one_begins):
        near = (
            theirs[slice(*np.searchsorted(theirs[:, 3], [sample[3] - 26, sample[3] + 26]))] - sample
        )
        if ((np.hypot(near[:, 0], near[:, 1]) < 14.9) & (abs(near[:, 2]) < 3.9)).any():
            return True
    return math.dist(one.points[-1][:2], other.points[-1][:2]) < 4.99
