import numpy as np
import pytest

import gearnorm
from gearnorm.signal.unwrapping import unwrap_angle
from simulated import BALL, SPUR_LINES, amplitudes, curve, shafts, spur


def encoders(turns=2.3, ratio=3.6, lines=SPUR_LINES, points=1500):
    return shafts(np.arange(0, turns, 1 / points), ratio, lines, ripple=0.05)


@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
@pytest.mark.parametrize("wrap", [lambda a: a, lambda a: a % 360, lambda a: (a + 180) % 360 - 180])
def test_either_shaft_may_wrap_and_count_either_way(signs, wrap):
    driving, driven = (wrap(360 * sign * turns + 17) for sign, turns in zip(signs, encoders(), strict=True))
    result = gearnorm.check(spur(), {"input_deg": driving, "output_deg": driven})
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.005)


@pytest.mark.parametrize(("size", "start"), [(1 << 16, 0), (1 << 32, -(1 << 31)), (1_000_000, 0)])
def test_counters_that_overflow(size, start):
    driving, driven = (np.rint(turns * 1_000_000 + size - 900_000) % size + start for turns in encoders())
    result = gearnorm.check(spur(), {"a": driving, "b": driven}, input_angle="a:1000000", output_angle="b:1000000")
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=0.01)


def test_an_input_that_turns_over_half_a_turn_between_samples():
    driving, driven = shafts(np.arange(0, 2, 1 / 70), 49, {1: 2, 12: 1})
    result = gearnorm.check(BALL, {"input_rev": driving % 1, "output_rev": driven % 1})
    assert amplitudes(result, [1, 12]) == pytest.approx({1: 2, 12: 1}, rel=0.005)


def test_a_wrong_ratio_is_refused_with_the_one_measured():
    driving, driven = encoders(ratio=3.64)
    with pytest.raises(gearnorm.InputError, match=r"ratio of 3\.64.*3\.6"):
        gearnorm.check(spur(), {"input_rev": driving, "output_rev": driven})
    with pytest.raises(gearnorm.InputError, match="swapped"):
        gearnorm.check(spur(), dict(zip(("output_rev", "input_rev"), encoders(), strict=True)))
    short = gearnorm.check(spur(), {"input_rev": driving[:900], "output_rev": driven[:900]})
    assert any("too short to confirm the ratio" in note for note in short.notes)


@pytest.mark.parametrize(
    ("unit", "per_arcmin"),
    [("rad", np.pi / 10800), ("urad", 1e6 * np.pi / 10800), ("arcsec", 60), ("um", 90e3 * np.pi / 10800), ("21600", 1)],
)
def test_every_unit_of_the_error(unit, per_arcmin):
    angle, error = curve().values()
    result = gearnorm.check(spur(), np.c_[angle % 360, error * per_arcmin], output_angle="1:deg", error=f"2:{unit}")
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=1e-4)


def test_rows_in_no_order_are_sorted():
    rows = np.random.default_rng(0).permutation(2400)
    result = gearnorm.check(spur(), {key: column[rows] for key, column in curve().items()})
    assert amplitudes(result, SPUR_LINES) == pytest.approx(SPUR_LINES, rel=1e-3)


@pytest.mark.parametrize("ratio", [7, 24, 50, 100])
def test_uneven_steps_do_not_move_the_value_at_which_an_angle_wraps(ratio):
    for seed in range(150):
        turns = (np.arange(2000) + np.random.default_rng(seed).uniform(-0.45, 0.45, 2000)) / 1000
        found = unwrap_angle(turns * ratio % 1, 2 * np.pi, other_encoder=turns % 1) / (2 * np.pi)
        assert np.diff(found) == pytest.approx(np.diff(turns * ratio), abs=1e-9), seed
