"""Random surveys, each followed by a chain of random replans, held to every rule."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor

from common import Row, column, print_table, recorded


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=100_000, help="seed")
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--ground", choices=["level", "hills"], default="level")
    parser.add_argument("--soonest", action="store_true", help="with random beliefs and sightings")
    arguments = parser.parse_args()
    kind = arguments.ground + ("-soonest" if arguments.soonest else "")

    def half(first: int) -> list[Row]:
        name = f"chains-{kind}-{first}"
        return recorded(name, "bench_chains", kind, first, arguments.count // 2)

    with ThreadPoolExecutor(2) as pool:
        halves = pool.map(half, [arguments.first, arguments.first + arguments.count // 2])
        rows = [row for rows in halves for row in rows]
    names = ["refused", "plans", "in_the_air", "stranded", "failures"]
    totals = [int(sum(column(rows, name))) for name in names]
    print_table(["surveys", *names], [[len(rows), *totals]])
    sys.exit(totals[-1] > 0)


if __name__ == "__main__":
    main()
