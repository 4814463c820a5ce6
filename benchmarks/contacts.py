"""predict on a two-disc RV of 40 pins, whose every assembly needs the contact solver, against a bare numpy.fft.rfft."""

import json
import sys
import tempfile
import time
from pathlib import Path

from measuring import GEARNORM, apart, cost, memory_ratio, report

ASSEMBLIES = 10_000
RV = {"type": "rv", "sun_teeth": 18, "planet_teeth": 36, "pins": 40, "pin_circle_diameter_mm": 128, "discs": 2}
RV |= {"eccentricity_mm": 1.3, "pin_diameter_mm": 6}
RV["tolerances"] = {"each_pin_diameter_um": 2, "pin_ring_offset_um": 4, "disc_eccentricity_um": 4}
CLEAR = RV | {"mechanics": {"clearance_um": 10}}
DRIVES = {
    "a grade": {"stages": [CLEAR], "grade": 5},
    "a limit that half fail": {"stages": [CLEAR], "grade": 5, "limits": {"kinematic_error": "17 arcsec"}},
    "no clearance stated": {"stages": [RV], "grade": 5},
}


def cpu_seconds(work, repeats):
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def time_both(drive):
    """The transform goes into memory that is already touched: the hardest yardstick."""
    import numpy as np

    from gearnorm.predict import predict

    curves = np.random.default_rng(0).standard_normal((ASSEMBLIES, 1024))
    spectra = np.fft.rfft(curves)
    bare = cpu_seconds(lambda: np.fft.rfft(curves, out=spectra), 5)
    sys.stdout.write(f"{cpu_seconds(lambda: predict(drive, assemblies=ASSEMBLIES).to_dict(), 2)} {bare}")


def main(folder):
    for name, drive in DRIVES.items():
        ours, bare = map(float, cost(apart(time_both, drive)).output.split())
        report(f"10,000 RV assemblies, {name} ÷ rfft", ours / bare, at_most=200, detail=f"{ours:.2f} s / {bare:.3f} s")
    (path := folder / "drive.yaml").write_text(json.dumps(DRIVES["a grade"]))
    few, many = (cost([*GEARNORM, "predict", path, "--assemblies", n * ASSEMBLIES]) for n in (1, 10))
    memory_ratio("100,000 ÷ 10,000 RV assemblies: memory", many, few, at_most=1.2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
