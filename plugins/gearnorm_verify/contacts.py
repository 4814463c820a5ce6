"""Reference cases of the contact solver: closed forms, and the values of an independent contact calculation."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from gearnorm import say
from gearnorm.mechanics import Solver, Surface
from gearnorm.predict import Mechanics, simulate
from gearnorm_cycloidal import Cycloidal
from gearnorm_cycloidal.errors import PinErrors
from gearnorm_verify.comparison import Comparison

# Of a gap in µm over a lever in mm.
ARCSEC = 648 / math.pi
COS = math.cos(math.radians(20))

DISC = {"pins": 22, "lobes": 21, "pin_circle_diameter_mm": 120, "eccentricity_mm": 2, "pin_diameter_mm": 8}
PINS = {"type": "cycloidal", **DISC, "errors": {"pin_diameter_um": -30}}
OFFSET = PINS | {"errors": {"pin_diameter_um": -30, "pin_ring_offset_um": 6}}
RV = {"type": "rv", "sun_teeth": 14, "planet_teeth": 35, "pins": 36, "pin_circle_diameter_mm": 160, "discs": 2}
RV |= {"eccentricity_mm": 1.5, "errors": {"pin_diameter_um": -16}}
PLANETS = {"type": "planetary", "sun_teeth": 20, "planet_teeth": 40, "ring_teeth": 100, "module_mm": 2, "planets": 4}
PLANETS |= {"errors": {"sun_eccentricity_um": 10}, "mechanics": {"normal_backlash_um": 60}}
FLOATING = PLANETS | {"mechanics": {"normal_backlash_um": 60, "floating_sun": True}}
BALLS = {"type": "ball", "track_periods": 9, "track_diameter_mm": 100, "amplitude_mm": 2.5, "track_curve": "sinusoid"}
BALLS |= {"errors": {"track_radius_um": 30}}


def _compared(
    name: str, stage: dict[str, Any], load_nm: float | None = None, **expected: float
) -> Iterator[Comparison]:
    """Figures by their JSON keys, in arcsec. Each may be off by 0.5 %, or by 0.05 arcsec."""
    found = simulate({"stages": [stage], "rated_torque_nm": 300}, load_nm=load_nm, unit="arcsec").to_dict()
    lines = {line["order"]: line["amplitude"] for line in found["lines"]}
    found |= {f"order_{order}": amplitude for order, amplitude in lines.items()}
    found["strongest_order"] = max(lines, key=lines.__getitem__, default=None)
    found["wind_up"] = found["under_load"] and found["under_load"]["wind_up"]
    found["load_factor"] = found["forces"] and found["forces"][0]["load_factor"]
    for key, value in expected.items():
        within = 0 if key in ("assembles", "strongest_order") else max(0.005 * value, 0.05 * (key != "load_factor"))
        yield say("{name}: {key!s}", name=name, key=key), value, found.get(key, 0 if "order_" in key else None), within


def check_values() -> Iterator[Comparison]:
    wide = PINS | {"face_width_mm": 12}
    exact = wide | {"errors": None, "mechanics": {"clearance_um": 0}}
    jammed = PINS | {"errors": {"pin_diameter_um": -30, "pin_ring_offset_um": 16}}
    yield from _compared("Small pins", PINS, backlash_least=147.42, backlash=148.23)
    yield from _compared("An offset ring", OFFSET, order_21=29.47, kinematic_error=59.53)
    two = {"order_21": 0, "kinematic_error": 24.27, "backlash_least": 88.49, "backlash": 135.52}
    yield from _compared("An offset ring and two discs", OFFSET | {"discs": 2}, **two)
    yield from _compared("An offset over the clearance", jammed, assembles=0)
    yield from _compared("Small pins under load", wide, lost_motion=153.0, stiffness=14.83)
    yield from _compared("Exact pins under load", exact, 300, stiffness=19.66, wind_up=16.44)
    yield from _compared("Small pins of an RV", RV, backlash_least=60.50, backlash=60.56)
    fixed = {"kinematic_error": 5.36, "strongest_order": 20, "backlash_least": 185.12, "backlash": 188.35}
    yield from _compared("A fixed sun", PLANETS, **fixed)
    yield from _compared("A floating sun", FLOATING, kinematic_error=0, backlash=219.50)
    balls = {"kinematic_error": 12.74, "strongest_order": 90, "backlash_least": 495.04, "backlash": 520.51}
    yield from _compared("A wide track", BALLS, **balls)


def closed_forms() -> Iterator[Comparison]:
    per_um = ARCSEC / (2 * 21)
    yield from _compared("Small pins", PINS, backlash_least=2 * 15 * per_um)
    proud = PINS | {"errors": {"pin_diameter_um": -30, "each_pin_diameter_um": {3: 10}}}
    yield from _compared("One proud pin", proud, kinematic_error=(5 + 15 / math.cos(math.pi / 22) - 15) * per_um)
    holes = {"output_pins": 8, "output_pin_circle_diameter_mm": 70, "mechanics": {"output_hole_clearance_um": 20}}
    yield from _compared("Output pins", PINS | holes, backlash_least=2 * 15 * per_um + 20 / 35 * ARCSEC)
    yield from _compared("An offset ring", OFFSET, order_21=6 * per_um)
    yield from _compared("An offset ring and two discs", OFFSET | {"discs": 2}, backlash_least=2 * (15 - 6) * per_um)
    pins, teeth = 2 * 8 / (1.5 * (36 + 14 / 35)), 200 / (91 * 14 * 1.5 / 2 * COS)
    yield from _compared("Small pins of an RV", RV, backlash_least=pins * ARCSEC)
    geared = RV | {"module_mm": 1.5, "mechanics": {"normal_backlash_um": 200}}
    yield from _compared("Backlash in an RV's first stage", geared, backlash_least=(pins + teeth) * ARCSEC)
    yield "Equal linear springs: stiffness, N·m/mrad", 100 * 42**2 * 22 / 4 / 1e3, _on_springs(100), 5
    per_um = ARCSEC / (120 * COS)
    yield from _compared("A fixed sun", PLANETS, kinematic_error=10 * (1 - math.cos(math.pi / 4)) * per_um)
    yield from _compared("A floating sun", FLOATING, backlash=2 * 60 * per_um)
    three = FLOATING | {"planets": 3, "face_width_mm": 15, "errors": {"planet_thickness_um": [-3, -9, -18]}}
    yield from _compared("Three unequal planets", three, backlash=2 * (60 + 10 * COS) * per_um, load_factor=1)
    per_um = ARCSEC / (10 * 2.5)
    ripple = 30 * per_um * (1 / math.cos(math.pi / 10) - 1)
    yield from _compared("A wide track", BALLS, kinematic_error=ripple, backlash_least=2 * 30 * per_um)
    offset = BALLS | {"errors": {"track_radius_um": 30, "track_offset_um": 10}}
    yield from _compared("An offset track", offset, strongest_order=10)


def _on_springs(n_per_um: float) -> float:
    """The stiffness of the disc, were each pin a linear spring."""
    pins = PinErrors("cycloidal").mechanism(Cycloidal.model_validate(DISC), Mechanics())
    assert not isinstance(pins, str)
    spring: dict[str, Any] = {"surfaces": [Surface("pin", 1 / n_per_um)], "power": 1}
    linear = replace(pins, contacts=lambda angles: [replace(one, **spring) for one in pins.contacts(angles)])
    turns, _ = Solver(linear, np.linspace(0, 1, 50), {}).forces(np.zeros((1, 0)), 0, 100)
    return float(100 / (1e3 * turns.mean()))
