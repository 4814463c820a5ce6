"""A simulated strain-wave reducer with its datasheet and two tests, for the tests of plans."""

import numpy as np

from simulated import as_text, curve

STAGE = {"type": "strain_wave", "flexspline_teeth": 200, "circular_spline_teeth": 202, "pitch_diameter_mm": 63.5}
DRIVE = {"name": "Reducer", "rated_torque_nm": 50, "stages": [STAGE]}
LIMITS = {
    "kinematic_error": "60 arcsec",
    "order 200": "20 arcsec",
    "any_order": "10 arcsec",
    "hysteresis.width": "1 arcmin",
    "hysteresis.lost_motion": "1 arcmin",
    "hysteresis.stiffness": {"least": "15 Nm/arcmin"},
}
DATASHEET = {"title": "Catalogue figures", "scheme": "limits", "limits": LIMITS}


def error_curve(more=None, **options):
    """Order 1 is 6 arcsec and order 200 is 12, unless `more` (in arcmin) says otherwise."""
    return curve({1: 0.1, 200: 0.2} | (more or {}), **({"turns": 2, "points": 2400, "noise": 0.002} | options))


def loop(width=0.5, stiffness=20):
    """Its lost motion at ±1.5 N·m is 3 ÷ stiffness."""
    turn = np.linspace(0, 2 * np.pi, 801)
    return {
        "torque [Nm]": 50 * np.cos(turn),
        "angle [arcmin]": 50 * np.cos(turn) / stiffness + width / 2 * np.sin(turn),
    }


def write_unit(write, serial, more=None, **of_loop):
    write(f"curves/{serial}.csv", as_text(error_curve(more)))
    write(f"loops/{serial}.csv", as_text(loop(**of_loop)))


def write_plan(write, serial="{serial}", **changes):
    write("reducer.yaml", DRIVE)
    write("datasheet.yaml", DATASHEET)
    tests = [
        {"kind": "kinematic", "file": f"curves/{serial}.csv"},
        {"kind": "hysteresis", "file": f"loops/{serial}.csv"},
    ]
    return write("plan.yaml", {"drive": "reducer.yaml", "standards": ["datasheet.yaml"], "tests": tests} | changes)
