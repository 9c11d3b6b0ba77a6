"""People dropped by a belief, and when the exported missions come upon them."""

from itertools import pairwise

import numpy as np

SHARES = np.array([0, 0.25, 0.5, 0.75, 0.95])


def by_rings(count, centre, rings, draw):
    """Evenly within each ring. Those beyond the last are put far away."""
    share, angle = draw.random(count), draw.uniform(0, 2 * np.pi, count)
    radius = np.sqrt(np.interp(share, SHARES, np.square([0, *rings]), right=1e12))
    return np.array(centre) + radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])


def by_cells(count, cells, corner, cell, draw):
    """The first row of `cells` is the southernmost."""
    chosen = draw.choice(cells.size, count, p=cells.ravel() / cells.sum())
    row, column = np.divmod(chosen, cells.shape[1])
    return np.array(corner) + cell * (np.column_stack([column, row]) + draw.random((count, 2)))


def found_at(people, outcome, swath, detection, draw):
    """Each time that someone comes into a drone's view, it may find them."""
    times = np.full(len(people), np.inf)
    for tour, mission in zip(outcome.tours, outcome.missions, strict=True):
        rows = mission.timed()[1 if mission.takes_off else 0 :]
        in_view = np.zeros(len(people), bool)
        for start, end in pairwise(rows):
            for x, y, _, time in np.linspace(start, end, 2 + int(np.hypot(*(end - start)[:2]) / 4)):
                before, in_view = in_view, np.hypot(people[:, 0] - x, people[:, 1] - y) < swath / 2
                new = np.flatnonzero(in_view & ~before)
                new = new[draw.random(len(new)) < detection]
                times[new] = np.minimum(times[new], tour["begins_s"] + time)
    return times


def stated(outcome, seconds, curve="found"):
    curve = outcome.plan["outlook"][curve]
    return np.interp(seconds, curve["step_s"] * np.arange(len(curve["chances"])), curve["chances"])


def check_curve(outcome, times):
    """Within four standard errors, and three seconds, throughout."""
    seconds = np.linspace(0, outcome.plan["makespan_s"], 40)
    found = (times[:, None] <= seconds).mean(axis=0)
    error = 4 * np.sqrt(found * (1 - found) / len(times)) + 1 / len(times)
    assert (stated(outcome, seconds - 3) - error <= found).all()
    assert (found <= stated(outcome, seconds + 3) + error).all()
    assert found[-1] > 0.1
