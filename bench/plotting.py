"""One look for all figures, as small SVG files."""

from typing import Any

import matplotlib
import matplotlib.pyplot as plt
from common import result_path

matplotlib.use("svg")
plt.rcParams.update(
    {
        "svg.fonttype": "none",
        "svg.hashsalt": "swarmplan",
        "font.size": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
    }
)


def panels(rows: int, columns: int, height: float = 2.7, **options: object) -> Any:
    return plt.subplots(
        rows, columns, figsize=(10, rows * height), layout="constrained", **options
    )[1]


def save(name: str) -> None:
    plt.savefig(result_path(f"{name}.svg"), metadata={"Date": None, "Creator": None})
    plt.close()
