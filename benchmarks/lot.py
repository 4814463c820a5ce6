"""check on simulated lots, against a pandas loop that only reads them; its memory at 10,000 units; and PDFs."""

import json
import tempfile
from pathlib import Path

from measuring import GEARNORM, cost, made_apart, memory_ratio, python, report, side_by_side, time_ratio
from waveform import DRIVE, LINES_ARCMIN

READ_ALL = "import pathlib, sys, pandas\nfor path in pathlib.Path(sys.argv[1]).iterdir(): pandas.read_csv(path)"
PITCHES = 42
PLAN = """
drive: ball.yaml
standards: {id: kp2026, grade: 9}
tests: [{kind: kinematic, file: "signed/{serial}.csv"}]
"""


def write_lot(folder, count, points=2500, real=False):
    """In a `real` lot each unit has its own uneven angles over 1 to 2.5 turns, pitch errors and an unnamed line."""
    import numpy as np

    Path(folder).mkdir()
    random, turns = np.random.default_rng(0), np.arange(points) / points
    for number in range(count):
        error = random.normal(0, 0.05, points)
        if real:
            steps = np.arange(points) + random.uniform(-0.3, 0.3, points)
            turns = random.random() + steps / points * random.uniform(1.02, 2.5)
            pitches = np.cumsum((single := random.normal(0, 0.1, PITCHES)) - single.mean())
            error += np.interp(turns, np.arange(PITCHES) / PITCHES, pitches, period=1)
            error += random.uniform(0.2, 0.5) * np.cos(2 * np.pi * (random.uniform(20, 250) * turns + random.random()))
        for order, size in LINES_ARCMIN.items():
            error += size * random.normal(0.5, 0.06) * np.cos(2 * np.pi * (order * turns + random.random()))
        rows = "".join(
            f"{360 * turn:.4f},{value:.4f}\n" for turn, value in zip(turns.tolist(), error.tolist(), strict=True)
        )
        Path(folder, f"unit{number}.csv").write_text(f"output_angle [deg],error [arcmin]\n{rows}")


def against_pandas(what, check, lot, count, at_most):
    ours, bare = side_by_side([*check, lot], python(READ_ALL, lot))
    time_ratio(f"{what}: time, check ÷ a pandas loop", ours, bare, at_most=at_most)
    report(f"{what}: units graded", json.loads(ours.output)["summary"]["indicators"][0]["count"], at_least=count)


def with_reports(folder, lot, count=20):
    """A plan's lot, judged alone and with a PDF for each serial."""
    (folder / "signed").mkdir()
    for number in range(count):
        (folder / "signed" / f"{number}.csv").hardlink_to(lot / f"unit{number}.csv")
    plan = folder / "plan.yaml"
    plan.write_text(PLAN)
    assess = [*GEARNORM, "assess", plan]
    rendered, judged = side_by_side([*assess, "-o", folder / "out" / "{serial}.pdf"], assess, repeats=2)
    time_ratio(f"{count} units: time, with a PDF each ÷ judging alone", rendered, judged, at_most=12)
    report(f"{count} units: PDFs written", len(list((folder / "out").glob("*.pdf"))), at_least=count)


def main(folder):
    drive, real, even, large = (folder / name for name in ("ball.yaml", "real", "even", "large"))
    drive.write_text(DRIVE)
    check = [*GEARNORM, "check", "--grade", 9, "--format", "json", drive]
    made_apart(write_lot, str(real), 200, 5000, True)
    made_apart(write_lot, str(even), 1000)
    large.mkdir()
    for number in range(10_000):
        (large / f"unit{number}.csv").hardlink_to(even / f"unit{number % 1000}.csv")
    # A child's peak memory starts at its parent's, so this comes first, and its JSON stays out of this process.
    runs = [cost(["sh", "-c", 'exec "$@" > /dev/null', "sh", *check, lot]) for lot in (large, even)]
    memory_ratio("10,000 ÷ 1,000 curves: memory", *runs, at_most=1.5)
    against_pandas("200 curves, each its own", check, real, 200, at_most=10)
    against_pandas("1,000 curves at the same angles", check, even, 1000, at_most=6)
    with_reports(folder, even)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
