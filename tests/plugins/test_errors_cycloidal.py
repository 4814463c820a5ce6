import pytest
from pytest import approx

from gearnorm import InputError
from gearnorm.predict import simulate

STAGE = {"type": "cycloidal", "pins": 22, "lobes": 21, "pin_circle_diameter_mm": 100, "eccentricity_mm": 1.5}
K = 1.5 * 22 / 50


def test_no_errors_give_zero():
    assert not simulate({"stages": [STAGE]}).curve.error.any()


@pytest.mark.parametrize(
    ("output", "error", "order", "radians_per_mm"),
    [
        ("disc", "output_eccentricity_um", 1, 1 / 50),
        ("disc", "input_shaft_offset_um", 21, 1 / (1.5 * 21)),
        ("disc", "pin_ring_offset_um", 21, 1 / (1.5 * 21)),
        ("disc", "disc_eccentricity_um", 22, 1 / (1.5 * 21)),
        ("ring", "pin_ring_offset_um", 21, 1 / (1.5 * 22)),
        ("ring", "input_shaft_offset_um", 22, 1 / (1.5 * 22)),
    ],
)
def test_one_error_gives_its_line(output, error, order, radians_per_mm):
    simulation = simulate(
        {"stages": [STAGE | {"output": output, "errors": {error: 10}, "mechanics": {"clearance_um": 30}}]}
    )
    strongest = abs(simulation.lines).argmax()
    assert (simulation.orders[strongest], abs(simulation.lines[strongest])) == (
        order,
        approx(0.01 * radians_per_mm, rel=5e-3),
    )


@pytest.mark.parametrize(("key", "order"), [("disc_ovality_um", 44), ("pin_ring_ovality_um", 42)])
def test_ovality_with_a_short_throw(key, order):
    """In a wide clearance only the pin across the eccentric touches, and it meets a quarter of the ovality."""
    stage = STAGE | {"eccentricity_mm": 0.01, "errors": {key: 4}, "mechanics": {"clearance_um": 50}}
    simulation = simulate({"stages": [stage]})
    assert abs(simulation.lines[simulation.orders.index(order)]) == approx(1e-3 / 0.21, rel=0.02)


@pytest.mark.parametrize(("output", "lever"), [("carrier", 1.3 * 40.5), ("ring", 1.3 * 40)])
def test_an_rv_has_its_lever_with_or_without_its_first_stage(output, lever):
    stage = {"type": "rv", "sun_teeth": 18, "planet_teeth": 36, "pins": 40, "pin_circle_diameter_mm": 128}
    stage |= {"eccentricity_mm": 1.3, "output": output, "mechanics": {"clearance_um": 10}}
    for keys in ({}, {"module_mm": 1.5}):
        assert simulate({"stages": [stage | keys]}).backlash_least == approx(0.02 / lever, rel=3e-3)


def test_two_discs_halve_the_largest_force():
    stage = STAGE | {"pin_diameter_mm": 6, "face_width_mm": 12}
    one, two = (simulate({"stages": [stage | {"discs": discs}]}, load_nm=200).forces[0]["contacts"] for discs in (1, 2))
    assert (len(one), len(two)) == (22, 44)
    assert max(c["force_n"] for c in two) == approx(max(c["force_n"] for c in one) / 2, rel=0.01)


def test_the_largest_pin_force_is_near_the_usual_formula():
    stage = STAGE | {"pin_diameter_mm": 6, "face_width_mm": 12}
    (contact,) = simulate({"stages": [stage]}, load_nm=200).loaded[0].mesh.contacts
    assert contact.force_n == approx(4 * 200e3 / (K * 21 * 50), rel=0.03)


def test_only_the_outputs_runout_needs_no_eccentricity():
    plain = simulate({"stages": [STAGE | {"eccentricity_mm": None, "errors": {"output_eccentricity_um": 10}}]})
    assert (plain.orders, abs(plain.lines[0])) == ([1], approx(0.01 / 50))
    with pytest.raises(InputError, match="Add eccentricity_mm"):
        simulate({"stages": [STAGE | {"eccentricity_mm": None, "errors": {"disc_eccentricity_um": 1}}]})
