"""A small simulated line for the ledger's tests. A curve is one sine, so its F is twice its amplitude."""

import itertools
import os

import numpy as np
import yaml

import gearnorm

DRIVE = {
    "name": "Reducer",
    "rated_torque_nm": 50,
    "stages": [{"type": "generic", "ratio": 50, "teeth": 20, "design_size_mm": 60}],
}
CURVE = {"kind": "kinematic", "file": "records/{serial}_{time}-curve.csv"}
LOOP = {"kind": "hysteresis", "file": "records/{serial}_{time}-loop.csv"}
GOOD, BAD = 40, 80


class Line:
    """Its plan holds F and a loop's width to 60″. Every file that it writes has noise of its own."""

    def __init__(self, folder, ledger):
        self.folder, self.ledger = folder, ledger
        self.plan = folder / "plan.yaml"
        self._seeds = itertools.count()
        (folder / "records").mkdir(parents=True)
        self.set_up(CURVE)

    def set_up(self, *tests, limit=60, **keys):
        names = {"kinematic": "kinematic_error", "hysteresis": "hysteresis.width"}
        limits = {names[test["kind"]]: f"{limit} arcsec" for test in tests if test["kind"] in names}
        sheet = {"scheme": "limits", "document": {"number": "DS-1", "revision": "A"}, "limits": limits}
        if any(test["kind"] == "values" for test in tests):
            sheet |= {"figures": {"noise": {"unit": "dB(A)"}}, "limits": limits | {"noise": "60 dB(A)"}}
        self.write("sheet.yaml", sheet)
        self.write(
            "plan.yaml", {"drive": DRIVE, "standards": ["sheet.yaml"], "unit": "arcsec", "tests": list(tests), **keys}
        )

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(".draft")
        draft.write_text(content if isinstance(content, str) else yaml.safe_dump(content), encoding="utf-8")
        os.replace(draft, path)
        return path

    def curve_text(self, size=GOOD, turns=1):
        angle = np.arange(0, 360 * turns, 1.0)
        error = size / 2 * np.sin(np.radians(angle)) + np.random.default_rng(next(self._seeds)).normal(
            0, 0.02, angle.size
        )
        return "output angle [deg],error [arcsec]\n" + "".join(
            f"{a:g},{e:.3f}\n" for a, e in zip(angle, error, strict=True)
        )

    def curve(self, serial, time, size=GOOD, header=""):
        return self.write(f"records/{serial}_{time}-curve.csv", header + self.curve_text(size))

    def loop(self, serial, time, size=GOOD):
        phase = np.linspace(0, 4 * np.pi, 801)
        torque = 50 * np.cos(phase)
        angle = 4 * torque + size / 2 * np.sin(phase) + np.random.default_rng(next(self._seeds)).normal(0, 0.02, 801)
        rows = "".join(f"{t:.3f},{a:.3f}\n" for t, a in zip(torque, angle, strict=True))
        return self.write(f"records/{serial}_{time}-loop.csv", "torque [Nm],angle [arcsec]\n" + rows)

    def assess(self, **options):
        return gearnorm.assess(self.plan, ledger=self.ledger, **options)

    def attempts(self, **options):
        return [(row.serial, row.attempt, row.verdict) for row in gearnorm.history(self.ledger, **options).attempts]
