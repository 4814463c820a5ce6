"""predict on two-stage drives with over twenty tolerances, against a bare numpy.fft.rfft."""

import json
import sys
import tempfile
from pathlib import Path

from measuring import GEARNORM, apart, cost, memory_ratio, report, side_by_side

ASSEMBLIES = 100_000
SPUR = {
    f"{part}_{key}_um": 6
    for part in ("pinion", "wheel")
    for key in ("eccentricity", "total_pitch", "second_harmonic", "third_harmonic", "profile", "profile_form")
}
BALL = {f"{part}_offset_um": 5 for part in ("track", "cage", "output_shaft", "track_wheel", "eccentric", "input_shaft")}
BALL |= {f"{part}_{key}_um": 5 for part in ("track", "eccentric") for key in ("radius", "amplitude")}
TRACK = {"track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "body_diameter_mm": 15}
PAIR = {"type": "spur", "module_mm": 2, "face_width_mm": 20, "tolerances": SPUR | {"base_pitch_um": 5}}
DRIVES = {
    "spur 17/33, 20/61": [
        PAIR | {"pinion_teeth": 17, "wheel_teeth": 33},
        PAIR | {"pinion_teeth": 20, "wheel_teeth": 61},
    ],
    "ball 7 × 7 by the book": [
        {"type": "ball", **TRACK, "mechanics": {"model": "book"}, "tolerances": BALL | {"body_diameter_um": 2}}
    ]
    * 2,
}


def time_rfft():
    """The transform alone, into memory that is already touched: the hardest yardstick."""
    import time

    import numpy as np

    curves = np.random.default_rng(0).standard_normal((ASSEMBLIES, 1024))
    spectra, seconds = np.fft.rfft(curves), []
    for _ in range(3):
        start = time.process_time()
        np.fft.rfft(curves, out=spectra)
        seconds.append(time.process_time() - start)
    sys.stdout.write(str(min(seconds)))


def time_predict(path):
    import time

    from gearnorm.predict import predict

    seconds = []
    for _ in range(3):
        start = time.process_time()
        predict(path, grade=9, load_nm=50, assemblies=ASSEMBLIES).to_dict()
        seconds.append(time.process_time() - start)
    sys.stdout.write(str(min(seconds)))


def main(folder):
    bare, drive = float(cost(apart(time_rfft)).output), folder / "drive.yaml"
    command = [*GEARNORM, "predict", drive, "--grade", 9, "--load", 50, "--format", "json", "--assemblies"]
    for name, stages in DRIVES.items():
        drive.write_text(json.dumps({"stages": stages}))
        ours = float(cost(apart(time_predict, str(drive))).output)
        (whole,) = side_by_side([*command, ASSEMBLIES])
        for what, seconds in (("predict", ours), ("the whole command", whole.seconds)):
            detail = f"{seconds:.2f} s / {bare:.2f} s"
            report(f"100,000 assemblies, {name}: {what} ÷ rfft", seconds / bare, at_most=5, detail=detail)
    many = cost([*command, 30 * ASSEMBLIES])
    report("3 million assemblies: peak memory, MB", many.megabytes, at_most=500)
    memory_ratio("3 million ÷ 100,000 assemblies: memory", many, whole, at_most=1.2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
