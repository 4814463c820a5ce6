"""A wide set of simulated inputs, whose JSON is kept in pinned/ so that no result changes unnoticed.

After a change that is meant, run ``python tests/pinned_cases.py NAME...`` to pin those cases again, and read the diff.
"""

import json
import sys
from pathlib import Path

import numpy as np

import gearnorm
from gearnorm.predict import predict, simulate
from gearnorm_iso1328.wheel import wheel
from simulated import BALL, DRIVES, curve, planetary, spur
from subjects import BACKLASH, MAKERS

FOLDER = Path(__file__).with_name("pinned")
RELEASED = Path(__file__).with_name("released") / "format-1"
# These name the machine or the day.
UNPINNED = {"inputs", "versions", "date", "file"}
SAMPLES = 12
SIZES = {"diameter_mm": 12, "module_mm": 2}
STAND = {"encoder_accuracy": "3 arcsec", "resolution": "1.2 arcsec", "repeatability": "0.5 arcsec"}
TOLERANCED = spur(tolerances={"wheel_eccentricity_um": 30, "pinion_eccentricity_um": 20})


def _typed_curve(drive):
    """Every slot at a size of its own, with noise."""
    slots = [line.order for line in gearnorm.load_drive(drive).lines if line.slots]
    lines = {order: 0.5 / (1 + place) for place, order in enumerate(slots)}
    return gearnorm.check(drive, curve(lines, 3, max(1200, int(5 * slots[-1])), noise=0.005), grade=7)


def _loop(points=400, **options):
    turn = np.arange(points + 1) / points * 2 * np.pi
    torque = 50 * np.cos(turn)
    angle = torque / 20 + 0.25 * np.sin(turn) + 0.2 * np.tanh(torque / 0.5)
    return gearnorm.hysteresis({"torque_Nm": torque, "angle_arcmin": angle}, **options)


def _limited(limits, data=None, drive=None, **options):
    return lambda: gearnorm.check((drive or spur()) | {"limits": limits}, data and data(), **options)


def _values(values, drive=BALL, **options):
    return lambda: gearnorm.check(drive, values=values, **options)


CASES = {
    **{name: make for name, make in MAKERS.items() if name not in ("tables", "series")},
    **{f"type {name}": lambda drive=drive: _typed_curve(drive) for name, drive in DRIVES.items()},
    "no grade": lambda: gearnorm.check(spur(), curve(), unit="um"),
    "released files": lambda: gearnorm.check(RELEASED / "drive.yaml", curve(), stand=RELEASED / "stand.yaml"),
    "stand parts": lambda: gearnorm.check(spur(), curve(noise=0.05), stand={"uncertainty": STAND}, grade=9),
    "stand figure": lambda: gearnorm.check(
        spur(), curve(), grade=7, stand={"own_kinematic_error": "9 arcsec"}, subtract_stand_figure=True
    ),
    "own limits": _limited({"kinematic_error": "60 arcsec", "order 40": "10 arcsec"}, lambda: curve({40: 0.2})),
    "own limits and grade": _limited({"Az": "20 arcsec", "asymmetry": "30 %"}, curve, grade=8, unit="arcsec"),
    "own backlash": _limited({"backlash": "3 arcmin"}, values={"backlash": "60 um"}),
    "own limit not given": _limited({"lost_motion": "1 arcmin"}, values={"A1": "1 arcmin"}, grade=8),
    "values beside a curve": lambda: gearnorm.check(
        spur(), curve(), values={"kinematic_error": "1 arcmin", "A1": "2 arcmin", "order 41": "3 arcsec"}, grade=7
    ),
    "backlash as an angle": _values({"backlash": "9 arcmin"}, spur() | BACKLASH, grade="8-B", uncertainty="10um"),
    "coaxiality": _values({"coaxiality": "49um"}, planetary(face_width_mm=60), grade="7-7-8"),
    "advisory": _values({"asymmetry": "90%", "kinematic_error": "10 arcmin"}, grade=7),
    "coarser than all": _values({"kinematic_error": "148 arcmin"}),
    "extrapolated": _values({"kinematic_error": "2 arcmin"}, grade=2, level="B"),
    "line proves F": lambda: gearnorm.check(BALL, {"order": [1, 12], "amplitude_arcmin": [30, 1]}, grade=7),
    "loop without limits": _loop,
    "loop fails": lambda: _loop(rated_torque_nm=50, limits={"stiffness": "25Nm/arcmin", "lost_motion": "1arcmin"}),
    "loop in arcsec": lambda: _loop(limits={"width": "40arcsec", "stiffness": "10Nm/arcmin"}, unit="arcsec"),
    "coarse loop": lambda: _loop(12, rated_torque_nm=50, limits={"lost_motion": "0.4arcmin"}),
    "wheel tolerances": lambda: wheel(diameter_mm=150, module_mm=6, width_mm=44, tolerance_class=6),
    "wheel class": lambda: wheel(**SIZES, values={"runout": "20um"}, pitch_readings_um=[2, -1, 0.5, 3, -2, 1]),
    "wheel fails": lambda: wheel(**SIZES, tolerance_class=4, standard="iso1328-1:1995", values={"runout": "20um"}),
    "wheel too coarse": lambda: wheel(**SIZES, tolerance_class=9, values={"single_pitch": "-900um"}),
    "sheet of own limits": lambda: gearnorm.tolerances(spur() | {"limits": {"order 40": "10 arcsec"}}, speed_rpm=900),
    "one table": lambda: gearnorm.tables(only="6.4", grades="7", level="A"),
    "simulation": lambda: simulate(spur(errors={"wheel_eccentricity_um": 20})),
    "prediction": lambda: predict(TOLERANCED, grade=6, assemblies=2000),
}


def pinned(data):
    """JSON less what differs between machines, and with a few samples of each long curve."""
    if isinstance(data, dict):
        return {key: pinned(value) for key, value in data.items() if key not in UNPINNED}
    if isinstance(data, list):
        long = len(data) > 4 * SAMPLES and isinstance(data[0], int | float)
        return [pinned(item) for item in (data[:: len(data) // SAMPLES] if long else data)]
    return float(f"{data:.7g}") if isinstance(data, float) else data


def result_of(name):
    return pinned(json.loads(gearnorm.to_json(CASES[name]())))


def path_of(name):
    return FOLDER / f"{name.replace(' ', '-')}.json"


def as_lines(data):
    """JSON with a line for each key and each row of a list, so that a diff shows what changed."""

    def value(item):
        rows = isinstance(item, list) and item
        return "[\n  " + ",\n  ".join(map(flat, item)) + "\n ]" if rows else flat(item)

    def flat(item):
        return json.dumps(item, ensure_ascii=False)

    return "{\n" + ",\n".join(f" {flat(key)}: {value(item)}" for key, item in data.items()) + "\n}\n"


if __name__ == "__main__":
    for case in sys.argv[1:] or CASES:
        path_of(case).write_text(as_lines(result_of(case)), encoding="utf-8")
