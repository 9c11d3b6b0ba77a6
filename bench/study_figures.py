"""Our versions of the paper's Figures 3 to 7 and 9."""

from statistics import mean

from common import Row, column
from plotting import panels, save

PLANNERS = ["gb", "dp", "cv-opt", "cv-ax", "search"]
NETWORKS = ["grid", "random"]
FLEETS = [4, 5, 6]


def draw_tours(points: list[Row]) -> None:
    for axes, name in zip(panels(1, 5, height=2.3), PLANNERS, strict=True):
        for drone in range(4):
            axes.plot(
                *(column(points, axis, planner=name, drone=drone) for axis in "xy"), linewidth=1
            )
        axes.set(title=name, aspect="equal")
        axes.axis("off")
    save("tours")


def draw_coverage(draws: list[Row]) -> None:
    for row, network in zip(panels(2, 5, height=2.2, sharey=True), NETWORKS, strict=True):
        row[0].set_ylabel(f"{network}: coverage, %")
        for axes, name in zip(row, PLANNERS, strict=True):
            samples = [
                column(draws, "coverage", network=network, planner=name, drones=drones)
                for drones in FLEETS
            ]
            axes.boxplot(samples, tick_labels=FLEETS, flierprops={"markersize": 2})
            axes.set(title=name, xlabel="drones")
    save("coverage")


def draw_times_and_safety(draws: list[Row]) -> None:
    measures = {
        "solve_s": "time to plan, s",
        "mean_m": "mean distance from home, m",
        "at_30_m": "distance at 30% battery, m",
        "at_25_m": "distance at 25% battery, m",
    }
    row = panels(1, 4)
    for axes, (measure, title) in zip(row, measures.items(), strict=True):
        for name in PLANNERS:
            samples = [
                column(draws, measure, network="grid", planner=name, drones=drones)
                for drones in FLEETS
            ]
            axes.plot(
                FLEETS, [mean(sample) if sample else None for sample in samples], "o-", label=name
            )
        axes.set(title=title, xlabel="drones", xticks=FLEETS)
    row[0].set_yscale("log")
    row[0].figure.legend(*row[0].get_legend_handles_labels(), loc="outside right center")
    save("safety")


def draw_field_trial(log: list[Row]) -> None:
    measures = {"waypoints": "waypoints visited", "battery_used": "battery used, %"}
    for axes, (measure, title) in zip(panels(1, 2), measures.items(), strict=True):
        for name in ("gb", "dp", "search"):
            per_drone = [column(log, measure, planner=name, drone=drone) for drone in range(2)]
            seconds = column(log, "time_s", planner=name, drone=0)
            axes.plot(seconds, [mean(pair) for pair in zip(*per_drone, strict=True)], label=name)
        axes.set(title=f"SIMULATED: {title}, mean of two drones", xlabel="seconds")
        axes.legend()
    save("trial")
