import math

import pytest
from pytest import approx

from gearnorm import Style, load_drive
from gearnorm.base.registry import installed
from gearnorm.predict import predict, simulate

COS = math.cos(math.radians(20))
SPUR = {"type": "spur", "pinion_teeth": 20, "wheel_teeth": 50, "module_mm": 2}
PLANETARY = {"type": "planetary", "sun_teeth": 20, "planet_teeth": 40, "ring_teeth": 100, "planets": 3, "module_mm": 2}


def lines(stage, **errors):
    simulation = simulate({"stages": [stage | {"errors": errors}]})
    return {float(order): abs(line) for order, line in zip(simulation.orders, simulation.lines, strict=True)}


@pytest.mark.parametrize("stage", [SPUR, PLANETARY])
def test_no_errors_give_zero(stage):
    assert not simulate({"stages": [stage]}).curve.error.any()


@pytest.mark.parametrize(
    ("keys", "error", "order", "um_per_um"),
    [
        ({}, "wheel_eccentricity_um", 1, 1 / COS),
        ({}, "pinion_eccentricity_um", 2.5, 1 / COS),
        ({}, "pinion_total_pitch_um", 2.5, 1 / 2),
        ({}, "pinion_second_harmonic_um", 5, 1),
        ({}, "wheel_third_harmonic_um", 3, 1),
        ({}, "pinion_profile_um", 50, 1 / 2 / COS),
        ({}, "wheel_profile_form_um", 100, 1 / 2 / COS),
        ({"pressure_angle_deg": 25}, "wheel_eccentricity_um", 1, 1 / math.cos(math.radians(25))),
        ({"internal": True, "wheel_shift": 0.3}, "pinion_eccentricity_um", 2.5, 1 / COS),
        ({"helix_deg": 30}, "wheel_eccentricity_um", 1, math.hypot(0.75**0.5, math.tan(math.radians(20)))),
    ],
)
def test_one_error_of_a_pair_gives_its_line(keys, error, order, um_per_um):
    assert lines(SPUR | keys, **{error: 10}) == {order: approx(10 * um_per_um / 50e3)}


def test_a_base_pitch_error_is_a_saw_tooth_of_its_own_height():
    simulation = simulate({"stages": [SPUR | {"errors": {"base_pitch_um": -10}}]})
    assert simulation.kinematic_error == approx(10 / (50e3 * COS), rel=0.03)


def test_teeth_give_by_turns_as_one_pair_and_as_two():
    simulation = simulate({"stages": [SPUR | {"face_width_mm": 10, "mechanics": {"modulus_gpa": 206}}]}, load_nm=50)
    force, base = 50e3 / (50 * COS), 50e3 * COS
    path = sum(math.sqrt((r + 2) ** 2 - (r * COS) ** 2) - r * math.sin(math.radians(20)) for r in (20, 50))
    double, single = path / (2 * math.pi * COS) - 1, force / 140 / base
    mesh = simulation.loaded[0].mesh
    assert mesh.wind_up_rad == approx(single * (1 - double / 2), rel=5e-3)
    assert abs(simulation.lines[0]) == approx(single / math.pi * math.sin(math.pi * double), rel=0.01)
    at_pitch_point = 0.418 * math.sqrt(force * 206e3 / (10 * 20 * 50 / 70 * math.sin(math.radians(20))))
    # The single pair's factor M1, from the tangents of the tips' pressure angles.
    pinion, wheel = (math.sqrt(((r + 2) / (r * COS)) ** 2 - 1) for r in (20, 50))
    factor = math.tan(math.radians(20)) / math.sqrt((pinion - math.tau / 20) * (wheel - double * math.tau / 50))
    assert factor > 1.05 and mesh.contacts[0].stress_mpa == approx(factor * at_pitch_point, rel=2e-3)


def test_a_whole_overlap_ratio_leaves_no_ripple():
    helical = SPUR | {"helix_deg": 30, "face_width_mm": 4 * math.pi}
    simulation = simulate({"stages": [helical]}, load_nm=50)
    assert simulation.kinematic_error < 0.02 * simulation.loaded[0].mesh.wind_up_rad


@pytest.mark.parametrize(
    ("keys", "error", "order", "radians_per_mm"),
    [
        ({}, "sun_eccentricity_um", 5, 1 / (120 * COS)),
        ({}, "ring_eccentricity_um", 1, 1 / (120 * COS)),
        ({}, "planet_eccentricity_um", 2.5, 1 / 60),
        ({}, "carrier_offset_um", 1, 1 / 60),
        ({}, "sun_profile_um", 100, 1 / (240 * COS)),
        ({"fixed": "carrier"}, "sun_eccentricity_um", 5, 1 / (100 * COS)),
        ({"fixed": "sun"}, "ring_eccentricity_um", 0.2, 1 / (120 * COS)),
        ({"output": "sun"}, "planet_eccentricity_um", 5 / 12, 2 / 20),
    ],
)
def test_one_error_of_a_gear_with_one_planet_gives_its_line(keys, error, order, radians_per_mm):
    assert lines(PLANETARY | {"planets": 1} | keys, **{error: 10}) == {order: approx(0.01 * radians_per_mm)}


@pytest.mark.parametrize("name", ["planetary_stepped", "planetary_eccentric", "planetary_3k", "planetary_khv"])
def test_the_backlash_of_each_form_follows_from_its_tooth_forces(name):
    """By virtual work, it is the play of each mesh × that mesh's force for a unit torque on the output."""
    stage = {"type": name, **installed().transmissions[name].examples[0], "mechanics": {"normal_backlash_um": 50}}
    gear = load_drive({"stages": [stage]}).stages[0]
    driving, fixed, output = gear.roles()
    ratio = float(gear.exact_ratio())
    torques = {output: 1, driving: -1 / ratio, fixed: 1 / ratio - 1}
    forces = [abs(torques[wheel.name]) / (wheel.module_mm * wheel.teeth * COS / 2) for wheel in gear.wheels()]
    assert simulate({"stages": [stage]}).backlash == approx(0.05 * sum(forces))


@pytest.mark.parametrize(
    "stage",
    [
        {"type": "worm", "starts": 2, "wheel_teeth": 50, "module_mm": 2},
        {"type": "generic", "ratio": 25, "teeth": 50, "design_size_mm": 100},
    ],
)
def test_other_pairs_are_one_contact(stage):
    assert lines(stage, wheel_eccentricity_um=10, pinion_total_pitch_um=10) == approx({1: 2e-4 / COS, 25: 1e-4})
    assert simulate({"stages": [stage | {"mechanics": {"normal_backlash_um": 50}}]}).backlash == approx(1e-3 / COS)


def test_a_strain_wave_gear_is_one_contact_and_says_what_that_leaves_out():
    stage = {"type": "strain_wave", "flexspline_teeth": 100, "circular_spline_teeth": 102, "pitch_diameter_mm": 50}
    stage |= {"errors": {"circular_spline_eccentricity_um": 3}, "mechanics": {"stiffness_nm_per_arcmin": 7}}
    found = simulate({"stages": [stage], "rated_torque_nm": 30}).to_dict()
    assert ([line["order"] for line in found["lines"]], found["stiffness"]) == ([100], approx(7))
    assert any("bending is left out" in note for note in found["notes"])


def load_factor(tolerances, **mechanics):
    stage = PLANETARY | {"face_width_mm": 15, "tolerances": tolerances, "mechanics": mechanics}
    (spread,) = predict({"stages": [stage]}, load_nm=900, assemblies=200).to_dict()["spreads"]
    return spread


def test_the_load_factor_comes_from_the_planets_forces():
    """In step, three planets are equal springs, and K − 1 is the foremost one's lead ÷ their mean deflection."""
    stage = PLANETARY | {"sun_teeth": 21, "planet_teeth": 39, "ring_teeth": 99, "face_width_mm": 15}
    stage |= {"errors": {"planet_position_um": {1: -3}}, "mechanics": {"normal_backlash_um": 60, "modulus_gpa": 206}}
    force = 900e3 / (120 * COS) / 3
    lead, stiffest = 2 / 3 * 3 * 2 * COS, force / (14 * 15 * 2) * 2
    assert simulate({"stages": [stage]}, load_nm=900).forces[0]["load_factor"] - 1 == approx(lead / stiffest, rel=1e-3)
    steady = {"sun_eccentricity_um": 9, "planet_position_um": 20}
    assert load_factor(steady, normal_backlash_um=90)["mean"] > 1.5
    assert load_factor(steady, normal_backlash_um=90, floating_sun=True)["largest"] == approx(1, abs=1e-3)


@pytest.mark.parametrize(("width", "load"), [(None, 900), (15, None), (15, 900)])
def test_a_prediction_has_the_load_factor_or_says_what_it_needs(width, load):
    stage = PLANETARY | {"face_width_mm": width, "tolerances": {"planet_position_um": 6}}
    prediction, style = predict({"stages": [stage]}, grade=7, load_nm=load, assemblies=100), Style("ru")
    asks = any("load factor K" in note for note in prediction.notes())
    assert (len(prediction.spreads()), asks) == ((1, False) if width and load else (0, True))
    style.document(prediction)
    assert style.words.missed == set()
