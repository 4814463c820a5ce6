"""Results of every kind, from simulated data, for the tests of reports."""

from functools import cache
from pathlib import Path

import numpy as np

import gearnorm
import gearnorm_examples
import units_under_test as reducer
from gearnorm_iso1328.wheel import wheel
from simulated import BALL, SPUR_LINES, curve, error_at, planetary, shafts, spur, square

EXAMPLES = Path(gearnorm_examples.__file__).parent
DETAILS = {
    "report_number": "2026/0412",
    "laboratory": "Simulated laboratory",
    "customer": "Simulated customer",
    "serial": "A-0017",
    "tested_on": "2026-12-18",
    "date": "2026-12-21",
    "authorised_by": "Head of the laboratory",
}
PARTS = {
    "standard": "iso1328-1:2013",
    "wheel": {"class": 7, "second_harmonic_um": 5, "third_harmonic_um": 3},
    "pinion": {"mounting": {"bearing_seat_um": 2, "wheel_seat_um": 4, "fit_clearance_um": 5, "bearing_ring_um": 7}},
}
BACKLASH = {"backlash": {"guaranteed_um": 160, "centre_distance_deviation_um": 70}}


def _check(drive, data=None, **options):
    return gearnorm.check(drive, data, details=DETAILS, **options)


def _reversing():
    nominal = np.concatenate([np.zeros(200), np.arange(0, 2, 1 / 1500), np.arange(2, 1.5, -1 / 1500)])
    error = error_at(nominal, SPUR_LINES) + 6 * (np.arange(nominal.size) > 3200) + 20 * (np.arange(nominal.size) == 900)
    return _check(spur(), {"t_s": np.arange(nominal.size) / 1e3, "angle_rev": nominal, "error_arcmin": error}, grade=1)


def _pulses():
    driven = shafts(np.arange(0, 2, 1e-5), 3.6, SPUR_LINES)[1]
    data = {"A": square(driven, 1000) * (np.floor(driven * 1000) != 700)}
    return _check(spur(), data, output_pulses="A:1000", rate=1e5, speed_rpm=3000, load_nm=0, level="B")


def _runs():
    """An aborted run, then two that are rough and do not close."""
    rough = curve({1: 0.5, 1.5: 0.4} | {order: 0.3 / order for order in range(5, 60)}, 1, 1500, noise=0.01)
    turns, error = rough["angle [deg]"] / 360, rough["error [arcmin]"]
    data = {"angle_rev": np.r_[turns[:30], turns * 1.3, turns], "error_arcmin": np.r_[error[:30], error, error]}
    return _check(spur(), data, grade=7)


def _loop():
    torque = np.interp(np.arange(0, 3, 1 / 200), range(4), (0, 10, -10, 10))
    data = {"torque_Nm": torque, "angle_arcmin": torque + np.sign(np.gradient(torque))}
    return gearnorm.hysteresis(data, rated_torque_nm=10, limits={"width": "3arcmin"})


def _lot():
    units = [gearnorm.Unit(serial=f"{n}", values={"kinematic_error": f"{15 + n * 7 % 5}arcmin"}) for n in range(12)]
    return gearnorm.check_lot(BALL, [*units, "missing.csv"], grade=7, uncertainty="30arcsec", date="2026-12-21")


def _plan(more=None, standards=({"id": "kp2026", "grade": "7-7-7-B"},), **of_loop):
    tests = [
        {"kind": "kinematic", "file": reducer.error_curve(more), "uncertainty": "2 arcsec", "speed": 300},
        {"kind": "hysteresis", "file": reducer.loop(**of_loop)},
        {"kind": "values", "values": {"coaxiality": "20 um"}},
    ]
    drive = reducer.DRIVE | {"limits": reducer.LIMITS}
    return gearnorm.assess(
        {"drive": drive, "standards": standards and list(standards), "tests": tests}, details=DETAILS
    )


# Kinds of result that the release did not have.
NEWER = {
    "accepted": lambda: _plan(standards=None),
    "rejected": lambda: _plan({37.3: 0.3}, stiffness=10),
    "wheel": lambda: wheel(diameter_mm=12, module_mm=2, tolerance_class=6, values={"runout": "20um"}, **DETAILS),
}
MAKERS = {
    "pass": lambda: _check(
        spur(), curve(noise=0.01), grade="8-7-7-B", speed_rpm=500, load_nm=40, uncertainty="2arcsec"
    ),
    "fail": lambda: _check(
        BALL,
        curve({1: 2.54, 2: 1.2, 6: 0.7, 12: 4.3, 36: 1, 43: 0.9, 71.3: 1.1, 294: 4.9}, 1, 2500, noise=0.1),
        grade=9,
        speed_rpm=1500,
        load_nm=40,
        uncertainty="15arcsec",
    ),
    "undecided": lambda: _check(
        spur(17, 33), curve({1: 2.62, 33: 0.3}, 1.2, noise=0.02), grade=7, uncertainty="4arcsec", detrend=True
    ),
    "short": lambda: _check(planetary() | {"limits": {"order 40": "9 arcsec"}}, curve({72: 0.1}, 0.3, 200), grade=7),
    "spectrum": lambda: _check(
        BALL, {"order": [1, 12, 33], "amplitude rms [arcsec]": [50, 40, 9]}, floor="30arcsec", grade=7
    ),
    "values": lambda: _check(
        spur(face_width_mm=30) | BACKLASH, values={"backlash": "100um", "axis_skew": "9um"}, grade=8
    ),
    "conditional": lambda: _check(BALL, values={"A1": "1.85arcmin"}, grade=7, uncertainty="2.996arcsec"),
    "wrong speed": lambda: _check(BALL, {"order": [11.5, 282], "amplitude_arcmin": [15, 3]}, floor="3arcsec", grade=7),
    "flat": lambda: _check(spur(), curve({1: 0}), grade=7),
    "clipped": lambda: _check(spur(), {"error_arcmin": curve()["error [arcmin]"].clip(-1, 1)}, revolutions=2, grade=7),
    "rescaled": lambda: _check(
        spur(), {"error_arcmin": curve({1: 1.3, 90: 1}, 4)["error [arcmin]"]}, revolutions=3, grade=7
    ),
    "rounded": lambda: _check(BALL, {"order": [1, 2], "amplitude_deg": [0.01, 0]}, grade=5),
    "runs": _runs,
    "reversing": _reversing,
    "pulses": _pulses,
    "hysteresis": _loop,
    "lot": _lot,
    "series": lambda: gearnorm.check_lot(
        EXAMPLES / "ball-reducer.yaml", manifest=EXAMPLES / "ball-reducer-series.csv", date="2026-12-21"
    ),
    "tables": gearnorm.tables,
    "sheet": lambda: gearnorm.tolerances(
        spur(face_width_mm=30, parts=PARTS) | BACKLASH, grade="8-7-7-B", speed_rpm=900, working=True
    ),
    "coaxial sheet": lambda: gearnorm.tolerances(planetary(face_width_mm=30), grade=2, load_nm=40, working=True),
}


@cache
def subject(name):
    return (MAKERS | NEWER)[name]()


def in_russian(subject):
    style = gearnorm.Style("ru")
    style.document(subject)
    return style.words.missed | style.words.matched
