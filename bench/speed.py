"""Runs bench_speed, and prints each time as a ratio to its baseline in the same run."""

import json

from common import output_of, print_table, result_path


def main() -> None:
    # Interleaved repetitions, and the best of each, so that a noisy moment hits no side alone.
    text = output_of(
        "bench_speed",
        "--benchmark_format=json",
        "--benchmark_repetitions=3",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_min_time=0.2",
    )
    result_path("speed.json").write_text(text)
    best: dict[str, float] = {}
    for run in json.loads(text)["benchmarks"]:
        if run["run_type"] == "iteration":
            best[run["name"]] = min(run["real_time"], best.get(run["name"], run["real_time"]))

    baselines = {
        "gb": "gb-scan",
        "dp": "dp-scan",
        "blossom": "lemon",
        "cv-opt": "cv-lemon",
        "cv-ax": "cv-opt",
        "search": "search-windy",
    }
    rows = []
    for name, ours in sorted(best.items()):
        planner, layout, size = name.split("/")
        other = f"{baselines.get(planner)}/{layout}/{size}"
        if other in best:
            rows.append(
                [
                    name,
                    f"{ours:.3g}",
                    other,
                    f"{best[other]:.3g}",
                    f"{best[other] / ours:.2f}x faster",
                ]
            )
        elif size == "1000000":
            other = f"{planner}/{layout}/100000"
            rows.append(
                [
                    name,
                    f"{ours:.3g}",
                    other,
                    f"{best[other]:.3g}",
                    f"{ours / best[other]:.1f}x the time",
                ]
            )
    print_table(["ours", "ms", "baseline", "ms", "ratio"], rows)


if __name__ == "__main__":
    main()
