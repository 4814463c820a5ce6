"""What a curve leaves unseen, and what a second column or a typed figure may hide. The records are simulated."""

import numpy as np
import pytest

import gearnorm
from simulated import spur


def drive_error(turns):
    """In arcsec, with a range of about 55."""
    lines = {1: (14, 5.1), 3.6: (8, 5.7), 90: (5, 3.8), 180: (4, 4.6)}
    return sum(size * np.cos(2 * np.pi * order * turns + phase) for order, (size, phase) in lines.items())


def judged(limits, data, **options):
    return gearnorm.check(spur() | {"limits": limits}, data, unit="arcsec", **options)


@pytest.mark.parametrize(
    ("turns", "missing", "ignore", "verdict"),
    [(1, 18, [], "undecided"), (1, 18, ["gaps"], "pass"), (1, 3, [], "pass"), (2, 18, [], "pass")],
)
def test_rows_missing_over_half_a_tooth_need_another_turn(turns, missing, ignore, verdict):
    at = np.delete(np.arange(2000 * turns + 100), range(600, 600 + missing)) / 2000
    data = {"output angle [deg]": 360 * at, "error [arcsec]": drive_error(at)}
    assert judged({"kinematic_error": "90 arcsec"}, data, ignore=ignore).verdict == verdict


def test_readings_at_random_moments_leave_no_hole():
    at = np.sort(np.random.default_rng(0).uniform(0, 1.05, 4000))
    data = {"output angle [deg]": 360 * at, "error [arcsec]": drive_error(at)}
    assert judged({"kinematic_error": "90 arcsec"}, data).verdict == "pass"


@pytest.mark.parametrize(("zeroed", "verdict"), [(False, "fail"), (True, "undecided")])
def test_a_zero_that_is_set_again_at_the_reversal_hides_the_lost_motion(zeroed, verdict):
    out = np.arange(4001) / 2000
    turns = np.r_[out, out[::-1]]
    error = drive_error(turns) + np.repeat([-30, 30], out.size) + np.random.default_rng(0).normal(0, 0.3, turns.size)
    error -= np.repeat(error[[0, out.size if zeroed else 0]], out.size)
    data = {"input angle [deg]": -3.6 * 360 * turns, "output angle [deg]": 360 * turns + error / 3600}
    assert judged({"lost_motion": "40 arcsec"}, data).verdict == verdict


@pytest.mark.parametrize(("other", "verdict"), [("error 2", "undecided"), ("error filtered", "pass")])
def test_naming_one_of_a_series_of_columns_does_not_settle_the_rest(other, verdict):
    at = np.arange(4000) / 2000
    data = {"angle [deg]": 360 * at, "error 1 [arcsec]": drive_error(at), f"{other} [arcsec]": 2 * drive_error(at)}
    assert judged({"kinematic_error": "90 arcsec"}, data, error="2").verdict == verdict


@pytest.mark.parametrize(
    ("name", "figure", "verdict"),
    [
        ("kinematic_error", "0 arcsec", "undecided"),
        ("kinematic_error", "0.011 arcsec", "undecided"),
        ("hysteresis.width", "0 arcsec", "undecided"),
        ("order 90", "0 arcsec", "pass"),
        ("kinematic_error", "40 arcsec", "pass"),
    ],
)
def test_a_typed_figure_that_no_real_unit_has_does_not_pass(name, figure, verdict):
    plan = {"drive": spur() | {"limits": {name: "60 arcsec"}}, "tests": [{"kind": "values", "values": {name: figure}}]}
    assert gearnorm.assess(plan).verdict == verdict
