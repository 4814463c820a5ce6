"""Time and memory of each kind of simulated input at ten times its usual size. Waveforms have their own file."""

import tempfile
from pathlib import Path

from lot import write_lot
from measuring import GEARNORM, made_apart, memory_ratio, side_by_side, time_ratio
from waveform import DRIVE, LINES_ARCMIN

# The usual rows, and the command with the file left out.
KINDS = {
    "curve.csv": (2500, ["check", "DRIVE"]),
    "curve.xlsx": (2500, ["check", "DRIVE"]),
    "curve.jsonl": (25_000, ["check", "DRIVE"]),
    "encoders.csv": (100_000, ["check", "DRIVE"]),
    "edges.csv": (25_000, ["check", "DRIVE", "--output-edges", "1:2500"]),
    "spectrum.csv": (4096, ["check", "DRIVE"]),
    "hysteresis.csv": (20_000, ["hysteresis"]),
    "lot": (100, ["check", "DRIVE"]),
}


def write_input(path, kind, rows):
    import numpy as np
    import pandas

    if kind == "lot":
        return write_lot(path, rows)
    turns = np.arange(rows) / (20_000 if kind == "encoders.csv" else 2500)
    error = sum(size / 2 * np.sin(2 * np.pi * order * turns) for order, size in LINES_ARCMIN.items())
    error += np.random.default_rng(0).normal(0, 0.05, rows)
    torque = 50 * np.sin(2 * np.pi * turns)
    frame = pandas.DataFrame(
        {
            "curve": {"angle_deg": 360 * turns % 360, "error_arcmin": error},
            "encoders": {"input_deg": 49 * 360 * turns % 360, "output_deg": (360 * turns + error / 60) % 360},
            "edges": {"time_s": turns - error / 21600},
            "spectrum": {"order": np.arange(rows) * 1024 / rows, "amplitude_arcmin": np.abs(error) / 50},
            "hysteresis": {"torque_Nm": torque, "angle_arcmin": torque / 20 - np.cos(2 * np.pi * turns)},
        }[Path(kind).stem]
    )
    if kind.endswith("jsonl"):
        return frame.to_json(path, orient="records", lines=True)
    return frame.to_excel(path, index=False) if kind.endswith("xlsx") else frame.to_csv(path, index=False)


def main(folder):
    (drive := folder / "ball.yaml").write_text(DRIVE)
    for kind, (rows, words) in KINDS.items():
        commands = []
        for times in (1, 10):
            made_apart(write_input, str(path := folder / f"{times}-{kind}"), kind, times * rows)
            commands.append(
                [*GEARNORM, *(drive if word == "DRIVE" else word for word in words), path, "--format", "json"]
            )
        usual, large = side_by_side(*commands, repeats=2)
        time_ratio(f"{kind}, {10 * rows:,} ÷ {rows:,}: time", large, usual, at_most=10)
        memory_ratio(f"{kind}, {10 * rows:,} ÷ {rows:,}: memory", large, usual, at_most=10)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
