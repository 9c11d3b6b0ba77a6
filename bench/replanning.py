"""How good a quick replan is, and what replanning saves when a drone or a battery fails."""

from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median

from common import Row, column, print_table, recorded


def experiment(name: str, draws: int) -> list[Row]:
    return recorded(f"replanning-{name}", "bench_replanning", name, draws)


def gap_percent(row: Row) -> float:
    """In reward, unless the two plans have the same; then in makespan."""
    if row["reward"] == row["fresh_reward"]:
        return 100 * (float(row["makespan_s"]) / max(float(row["fresh_makespan_s"]), 1e-9) - 1)
    return 100 * (1 - float(row["reward"]) / float(row["fresh_reward"]))


def main() -> None:
    with ThreadPoolExecutor(2) as pool:
        battery, disturbed, quick, loss = pool.map(
            experiment, ["battery", "disturbed", "quick", "loss"], [100, 100, 90, 100]
        )
    samples = {
        f"gap after {event}, %": [gap_percent(row) for row in quick if row["event"] == event]
        for event in dict.fromkeys(row["event"] for row in quick)
    }
    samples["gap over all, %"] = [gap_percent(row) for row in quick]
    samples["time taken, ms"] = [1000 * seconds for seconds in column(quick, "took_s")]
    print_table(
        ["replan in 20 ms against a fresh 1 s", "mean", "median", "worst"],
        (
            [name, *(f"{summary(values):.2f}" for summary in (mean, median, max))]
            for name, values in samples.items()
        ),
    )
    print_table(
        ["", "with replanning", "without"],
        [
            [title, *(f"{summary(column(rows, name + suffix)):.5g}" for suffix in ("", "_without"))]
            for title, rows, name, summary in (
                ("one of six lost: mean coverage, %", loss, "coverage", mean),
                *(
                    (f"{world}: {what}", flights, key, summed)
                    for world, flights in (("battery error", battery), ("disturbed", disturbed))
                    for what, key, summed in (
                        (f"flat, of {5 * len(flights)} flights", "flat", sum),
                        ("landed with under 19%", "in_reserve", sum),
                        ("least battery on landing, %", "least_battery", min),
                        ("mean coverage, %", "coverage", mean),
                    )
                ),
            )
        ],
    )


if __name__ == "__main__":
    main()
