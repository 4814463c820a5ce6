"""Where each error of a ball drive really shows: all its bodies, with elastic contacts that only push, under torque.

The bodies slide in the cage's slots, between the eccentric and the track. Nothing here is linear in the errors.
"""

import numpy as np
import pytest
from pytest import approx

from gearnorm import Curve, check, load_drive
from gearnorm.predict import allocate, predict, simulate

SMALL = {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75}
STEEP = {"type": "ball", "track_periods": 13, "track_diameter_mm": 120, "amplitude_mm": 3.75}


def path(point, periods, radius, amplitude):
    """The radius of the offset circle, and the secant of its lift angle, on the ray through a point."""
    phase = periods * np.angle(point)
    root = np.sqrt(radius**2 - (amplitude * np.sin(phase)) ** 2)
    return root + amplitude * np.cos(phase), np.hypot(1, periods * amplitude * np.sin(phase) / root)


def output_error(stage, deflection_um, clearance_um, points=None, start=0.3, **errors_um):
    """At even steps of one output turn, the turn of the cage at which the bodies balance the torque."""
    z, radius, amplitude = stage["track_periods"], stage["track_diameter_mm"] / 2, stage["amplitude_mm"]
    u, points = z + 1, points or 8 * z * (z + 1)
    nominal = 2 * np.pi * (np.arange(points)[:, None] + start) / points

    def mm(name):
        return errors_um.get(f"{name}_um", 0) / 1e3

    def squeeze(turn):
        """How far each body is pinched, along its slot."""
        cage, shaft = np.exp(1j * (nominal + turn)), np.exp(1j * u * nominal)
        slot, origin = (
            cage * np.exp(2j * np.pi * np.arange(u) / u),
            mm("output_shaft_offset") + mm("cage_offset") * cage,
        )

        def against(part, periods, centre, turned, side):
            along = np.full(slot.shape, radius)
            for _ in range(3):
                point = (origin + along * slot - centre) / turned
                wanted, secant = path(
                    point, periods, radius + mm(f"{part}_radius"), amplitude + mm(f"{part}_amplitude")
                )
                along = along + wanted + side * secant * mm("body_diameter") / 2 - np.abs(point)
            return along

        pushed = against("eccentric", 1, mm("input_shaft_offset") + mm("eccentric_offset") * shaft, shaft, 1)
        held = against("track", z, mm("track_offset") + mm("track_wheel_offset"), 1, -1)
        return pushed - held - clearance_um / 1e3

    # The cage turns by a few milliradians at most, over which each body's lever stays the same.
    start, levers = squeeze(0), (squeeze(1e-5) - squeeze(-1e-5)) / 2e-5
    torque, turn = (deflection_um / 1e3) ** 1.5 * amplitude * u**2 / 4, np.zeros((points, 1))
    for step in 0.02 / 2 ** np.arange(26):
        turn -= step * np.sign((np.maximum(start + levers * turn, 0) ** 1.5 * levers).sum(1, keepdims=True) - torque)
    return turn[:, 0]


def spectrum(stage, running, key, um=10):
    """Radians for each µm of one error, by order."""
    added = output_error(stage, *running, **{key: um}) - output_error(stage, *running)
    return 2 * np.abs(np.fft.rfft(added - added.mean())) / added.size / um


KEYS = [f"{part}_offset_um" for part in ("track", "track_wheel", "input_shaft", "output_shaft", "cage", "eccentric")]
KEYS += [f"{part}_{size}_um" for part in ("track", "eccentric") for size in ("radius", "amplitude")]


@pytest.mark.parametrize("stage", [SMALL, STEEP])
@pytest.mark.parametrize("key", KEYS)
def test_the_solver_gives_the_curve_of_the_exact_geometry(stage, key):
    errors = {"track_radius_um": 40} | {key: 10 + 40 * (key == "track_radius_um"), "cage_offset_um": 5}
    curve = simulate({"stages": [stage | {"errors": errors}]}, turns=1, points_per_turn=1000).reverse_curve.error
    exact = output_error(stage, 0.001, 0, 1000, 0, **errors)
    assert curve == approx(exact, abs=0.01 * np.abs(exact).max())


@pytest.mark.parametrize("stage", [SMALL, STEEP])
@pytest.mark.parametrize(("key", "fault"), [("track_offset_um", "by the eccentric"), ("cage_offset_um", "by the cage")])
def test_the_sidebands_of_the_contact_are_the_named_ones(stage, key, fault):
    z, found = stage["track_periods"], spectrum(stage, (0.1, 300), key)
    named = [line.order for line in load_drive({"stages": [stage]}).lines if f"contact modulated {fault}" in line.cause]
    assert named == sorted(3 * z + np.argsort(found[3 * z :])[-2:])


def test_an_offset_of_the_track_fails_at_the_order_of_the_input():
    """A Rayleigh offset against one allowance has a closed form. By the book's model it would be that of A1."""
    stage = SMALL | {"tolerances": {"track_offset_um": 25}}
    prediction = predict({"stages": [stage | {"mechanics": {"clearance_um": 100}}]}, grade=8, assemblies=4000)
    line = next(i for i in prediction.indicators if i["id"] == "Au")
    allowed_um = np.radians(line["limit"] / 60) / spectrum(SMALL, (1, 100), "track_offset_um")[7]
    assert line["yield"] == approx(1 - 0.0027 ** ((allowed_um / 25) ** 2), abs=0.02) and prediction.yield_ < 0.2
    assert predict({"stages": [stage | {"mechanics": {"model": "book"}}]}, grade=8, assemblies=4000).yield_ > 0.999


@pytest.mark.parametrize("key", ["track_offset_um", "output_shaft_offset_um", "cage_offset_um"])
def test_a_part_at_its_allocated_limit_passes_and_not_by_much(key):
    drive = {"stages": [SMALL | {"tolerances": {key: 25}, "mechanics": {"clearance_um": 60}}], "grade": 8}
    [allowed] = allocate(drive, assemblies=10_000).tolerances

    def verdict(um):
        error = output_error(SMALL, 0.01, 60, 1000, **{key: um})
        return check(drive, Curve(2 * np.pi * np.arange(1000) / 1000, error, nominal=True)).verdict

    assert [verdict(allowed["upper"] * share) for share in (1, 1.3)] == ["pass", "fail"]
