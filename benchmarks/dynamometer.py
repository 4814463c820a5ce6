"""A million rows of a simulated dynamometer's log, against pandas reading the same file."""

import tempfile
from pathlib import Path

from measuring import GEARNORM, made_apart, memory_ratio, python, side_by_side, time_ratio

ROWS = 1_000_000
RATIO = 100


def write_log(path):
    """Five speeds at six loads, each held for four fifths of its time, at 1000 rows a second."""
    import numpy as np
    import pandas

    points = [(speed, load) for speed in range(500, 3000, 500) for load in (0, 10, 20, 35, 50, 67)]
    knots = np.cumsum([0, *[0.2, 0.8] * len(points)]) * ROWS / len(points)
    rows = np.arange(ROWS)
    speed, load = (np.interp(rows, knots, [0, *np.repeat(levels, 2)]) for levels in zip(*points, strict=True))
    noise = np.random.default_rng(0).normal(0, 1, (3, ROWS))
    torque = 0.14 * np.sqrt(speed / 2000) + 1.05 * load / RATIO
    columns = {
        "time [s]": rows / 1000,
        "input speed [rpm]": (speed + 3 * noise[0]).round(1),
        "input torque [Nm]": (torque + 0.004 * noise[1]).round(4),
        "output torque [Nm]": (load + 0.1 * noise[2]).round(3),
    }
    pandas.DataFrame(columns).to_csv(path, index=False)


def main(folder):
    made_apart(write_log, str(path := folder / "dynamometer.csv"))
    ours, theirs = side_by_side(
        [*GEARNORM, "running", path, "--ratio", RATIO, "--format", "json"],
        python("import sys, pandas; pandas.read_csv(sys.argv[1])", path),
        repeats=5,
    )
    if '"30"' not in ours.output:
        raise SystemExit("The log's 30 steady stretches were not all found.")
    time_ratio("A million rows of a running log ÷ pandas.read_csv: time", ours, theirs, at_most=2)
    memory_ratio("A million rows of a running log ÷ pandas.read_csv: memory", ours, theirs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
