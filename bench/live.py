"""The live loop on simulated drones: the time to answer an event, and random operations."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from statistics import mean

from common import Row, column, print_table, recorded


def time_events() -> None:
    def case(row: Row) -> tuple[str, str]:
        return row["ground"], row["event"]

    table = []
    for names, group in groupby(
        sorted(recorded("live-events", "bench_live", "events"), key=case), case
    ):
        rows = list(group)
        seconds, fresh_s = column(rows, "seconds"), column(rows, "fresh_s")
        ratios = [one / other for one, other in zip(seconds, fresh_s, strict=True)]
        figures = [mean(seconds), mean(fresh_s), mean(ratios), max(ratios)]
        table.append([*names, *(f"{figure:.3f}" for figure in figures)])
    print_table(["ground", "event", "seconds", "fresh plan, s", "ratio", "worst"], table)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=100_000, help="seed")
    parser.add_argument("--count", type=int, default=200, help="on each kind of ground")
    arguments = parser.parse_args()
    time_events()

    def fly(ground: str) -> list[Row]:
        return recorded(f"live-{ground}", "bench_live", ground, arguments.first, arguments.count)

    grounds, names = ["level", "hills"], ["refused", "events", "stranded", "failures"]
    with ThreadPoolExecutor(2) as pool:
        totals = [
            [int(sum(column(rows, name))) for name in names] for rows in pool.map(fly, grounds)
        ]
    print_table(
        ["ground", *names], [[ground, *row] for ground, row in zip(grounds, totals, strict=True)]
    )
    sys.exit(any(row[-1] for row in totals))


if __name__ == "__main__":
    main()
