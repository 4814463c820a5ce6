"""check on simulated pulse waveforms of 8 and 80 million rows, against a bare pandas.read_csv."""

import json
import tempfile
from pathlib import Path

from measuring import GEARNORM, cost, made_apart, memory_ratio, python, report, side_by_side, time_ratio

ROWS_PER_TURN, ENCODER_LINES, RATE_HZ = 800_000, 2500, 400_000
LINES_ARCMIN = {1: 2.54, 2: 2.0, 12: 4.325, 294: 4.957}
DRIVE = "stages:\n" + "  - {type: ball, track_periods: 6, track_diameter_mm: 83}\n" * 2


def write_waveform(path, turns):
    """The book's stand: a differential pair in volts, with noise. One turn is written again and again."""
    import numpy as np

    random = np.random.default_rng(0)
    nominal = np.arange(ROWS_PER_TURN) / ROWS_PER_TURN
    output = nominal + sum(size * np.sin(2 * np.pi * order * nominal) for order, size in LINES_ARCMIN.items()) / 21600
    high = 2.5 * np.clip(30 * np.sin(2 * np.pi * output * ENCODER_LINES), -1, 1)
    pair = 2.5 + np.c_[high, -high] + random.normal(0, 0.05, (ROWS_PER_TURN, 2))
    turn = "".join(f"{a:.3f},{b:.3f}\n" for a, b in pair.tolist())
    with open(path, "w") as file:
        file.write("A,An\n")
        file.writelines([turn] * turns)


def write_two_encoders(path):
    """The heaviest usual form: a time column, and an encoder on each shaft."""
    import numpy as np

    random, nominal = np.random.default_rng(0), np.arange(ROWS_PER_TURN) / ROWS_PER_TURN
    counts = np.c_[49 * 500 * nominal, ENCODER_LINES * (nominal + 2 * np.sin(2 * np.pi * nominal) / 21600)]
    volts = 2.5 + 2.5 * np.clip(4 * np.sin(2 * np.pi * counts), -1, 1) + random.normal(0, 0.05, counts.shape)
    turn = [f",{a:.3f},{b:.3f}\n" for a, b in volts.tolist()]
    with open(path, "w") as file:
        file.write("time_s,I,A\n")
        file.writelines(f"{row / RATE_HZ:.7f}{turn[row % ROWS_PER_TURN]}" for row in range(10 * ROWS_PER_TURN))


def write_as(text, path):
    """The waveform of a text file in the format that the suffix names."""
    import zipfile

    import h5py
    import pandas

    if path.endswith(".zip"):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            return archive.write(text, "waveform.csv")
    frame = pandas.read_csv(text)
    if path.endswith(".parquet"):
        return frame.to_parquet(path)
    with h5py.File(path, "w") as file:
        return file.update({name: frame[name].to_numpy() for name in frame})


def against_pandas(what, drive, file, flags, text=None):
    ours, bare = side_by_side(
        [*GEARNORM, "check", drive, file, *flags, "--format", "json"],
        python("import sys, pandas; pandas.read_csv(sys.argv[1])", text or file),
        repeats=5,
    )
    time_ratio(f"{what}: time ÷ pandas.read_csv", ours, bare, at_most=1.5)
    memory_ratio(f"{what}: memory ÷ pandas.read_csv", ours, bare, at_most=0.5)
    return ours


def main(folder):
    drive, usual, large = folder / "ball.yaml", folder / "8.csv", folder / "80.csv"
    drive.write_text(DRIVE)
    made_apart(write_waveform, str(usual), 10)
    flags = ["--output-pulses", f"A-An:{ENCODER_LINES}", "--rate", RATE_HZ]
    ours = against_pandas("8 million rows", drive, usual, flags)
    found = {row["order"]: row["value"] for row in json.loads(ours.output)["indicators"]}
    worst = max(abs(found[order] / size - 1) for order, size in LINES_ARCMIN.items())
    report("8 million rows: worst amplitude error, %", 100 * worst, at_most=2)

    for suffix in ("h5", "parquet", "zip"):
        made_apart(write_as, str(usual), str(other := folder / f"8.{suffix}"))
        against_pandas(f"8 million rows as .{suffix}", drive, other, flags, text=other if suffix == "zip" else usual)

    made_apart(write_waveform, str(large), 100)
    tenfold = cost([*GEARNORM, "check", drive, large, *flags, "--format", "json"])
    time_ratio("80 ÷ 8 million rows: time", tenfold, ours, at_most=11)
    memory_ratio("80 ÷ 8 million rows: memory", tenfold, ours, at_most=1.5)

    made_apart(write_two_encoders, str(usual))
    flags = ["--input-pulses", "I:500", "--output-pulses", f"A:{ENCODER_LINES}"]
    against_pandas("8 million rows, two encoders and time", drive, usual, flags)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
