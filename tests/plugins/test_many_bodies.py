"""Where each error of a ball drive really shows: all its bodies, with elastic contacts that only push, under torque.

The bodies slide in the cage's slots, between the eccentric and the track. Nothing here is linear in the errors.
"""

import numpy as np
import pytest
from pytest import approx

from gearnorm import Curve, check, load_drive
from gearnorm.base.registry import installed
from gearnorm.predict import allocate, predict

SMALL = {"type": "ball", "track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75}
STEEP = {"type": "ball", "track_periods": 13, "track_diameter_mm": 120, "amplitude_mm": 3.75}
# The contacts' deflection under the load, and the bodies' clearance.
LOADED = (50, 0)
RUNNING = [LOADED, (10, 20), (0.3, 0), (1, 20), (1, 100)]


def path(point, periods, radius, amplitude):
    """The radius of the offset circle, and the secant of its lift angle, on the ray through a point."""
    phase = periods * np.angle(point)
    root = np.sqrt(radius**2 - (amplitude * np.sin(phase)) ** 2)
    return root + amplitude * np.cos(phase), np.hypot(1, periods * amplitude * np.sin(phase) / root)


def output_error(stage, deflection_um, clearance_um, points=None, **errors_um):
    """At even steps of one output turn, the turn of the cage at which the bodies balance the torque."""
    z, radius, amplitude = stage["track_periods"], stage["track_diameter_mm"] / 2, stage["amplitude_mm"]
    u, points = z + 1, points or 8 * z * (z + 1)
    nominal = 2 * np.pi * (np.arange(points)[:, None] + 0.3) / points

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


def second_model(stage):
    sources = installed().error_models["ball"].sources(load_drive({"stages": [stage]}).stages[0])
    return {s.key: {abs(int(k)): abs(g) for k, g in s.second.items()} for s in sources if s.key.endswith("_um")}


@pytest.mark.parametrize("stage", [SMALL, STEEP])
def test_an_offset_in_the_housing_shows_at_u_and_one_in_the_cage_at_z(stage):
    z, model = stage["track_periods"], second_model(stage)
    for part in ("track", "track_wheel", "input_shaft", "output_shaft", "cage"):
        key, order = f"{part}_offset_um", z + (part != "cage")
        found = spectrum(stage, LOADED, key)
        assert found.argmax() == order and found[1] < 1e-3 * found[order], key
        assert 0.85 < found[order] / model[key][order] < 1.005, key


@pytest.mark.parametrize("stage", [SMALL, STEEP])
def test_what_every_body_meets_alike_shows_only_at_the_handover(stage):
    handover = stage["track_periods"] * (stage["track_periods"] + 1)
    for key in (key for key in second_model(stage) if "offset" not in key or "eccentric" in key):
        found = spectrum(stage, (1, 100), key)
        assert found.argmax() == handover and found[:handover].max() < 1e-3 * found[handover], key


@pytest.mark.parametrize("stage", [SMALL, STEEP])
@pytest.mark.parametrize("running", RUNNING)
def test_the_second_model_bounds_its_lines_at_any_load_and_clearance(stage, running):
    for key, lines in second_model(stage).items():
        found = spectrum(stage, running, key)
        assert max(found[order] / gain for order, gain in lines.items()) < 1.03, key


@pytest.mark.parametrize("stage", [SMALL, STEEP])
@pytest.mark.parametrize(("key", "fault"), [("track_offset_um", "by the eccentric"), ("cage_offset_um", "by the cage")])
def test_the_sidebands_of_the_contact_are_the_named_ones(stage, key, fault):
    z, found = stage["track_periods"], spectrum(stage, (0.1, 300), key)
    named = [line.order for line in load_drive({"stages": [stage]}).lines if f"contact modulated {fault}" in line.cause]
    assert named == sorted(3 * z + np.argsort(found[3 * z :])[-2:])


def test_the_yield_counts_both_models():
    """A Rayleigh offset against one allowance has a closed form: A1 by the book's model, and Au by the bodies."""
    prediction = predict({"stages": [SMALL | {"tolerances": {"track_offset_um": 25}}]}, grade=8)
    limits = {i["id"]: np.radians(i["limit"] / 60) for i in prediction.indicators}
    allowed_um = limits["A1"] * 41.5e3, limits["Au"] / spectrum(SMALL, (1, 100), "track_offset_um")[7]
    expected = [1 - 0.0027 ** ((um / 25) ** 2) for um in allowed_um]
    assert prediction.to_dict()["yield_by_model"] == approx(expected, abs=0.006)
    assert prediction.yield_ == prediction.yield_by_model[1] < 0.2
    assert prediction.to_dict()["worst_case"]["verdict"] == "fail"
    assert dict(prediction.document().facts)["Yield by the first model"].startswith("99.9")


@pytest.mark.parametrize("key", ["track_offset_um", "output_shaft_offset_um", "cage_offset_um"])
def test_a_part_at_its_allocated_limit_passes_and_not_by_much(key):
    drive = {"stages": [SMALL | {"tolerances": {key: 25}}], "grade": 8}
    [allowed] = allocate(drive, assemblies=20_000).tolerances

    def verdict(um):
        error = output_error(SMALL, 10, 20, 1000, **{key: um})
        return check(drive, Curve(2 * np.pi * np.arange(1000) / 1000, error, nominal=True)).verdict

    assert [verdict(allowed["upper"] * share) for share in (1, 1.3)] == ["pass", "fail"]
