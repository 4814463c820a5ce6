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


def curve_of(turns, error):
    noise = np.random.default_rng(0).normal(0, 0.3, turns.size)
    return {"angle [deg]": 360 * turns, "error [arcsec]": error + noise}


TURNS = np.arange(7200) / 3600


@pytest.mark.parametrize(
    ("scale", "teeth", "verdict"),
    [(1, 90, "fail"), *((scale, 90, "undecided") for scale in (1.003, 1.024, 1.1, 2, 3.6)), (1, 89, "undecided")],
)
def test_a_mesh_that_lies_beside_its_slot_does_not_pass_as_absent(scale, teeth, verdict):
    lines = {1: 30, teeth / 25: 8, teeth: 40, 2 * teeth: 5}
    error = sum(size * np.cos(2 * np.pi * order * TURNS + size) for order, size in lines.items())
    assert judged({"Az": "27 arcsec"}, curve_of(scale * TURNS, error)).verdict == verdict


def test_a_foreign_line_under_the_limit_of_the_mesh_does_not_matter():
    assert judged({"Az": "27 arcsec"}, curve_of(TURNS, 20 * np.cos(2 * np.pi * 123.4 * TURNS))).verdict == "pass"


@pytest.mark.parametrize(("lines", "verdict"), [(2500, "fail"), (5000, "undecided"), (10_000, "undecided")])
def test_counts_that_are_given_for_lines_do_not_halve_the_error(lines, verdict):
    turns = np.linspace(0, 8.2, 800_001)
    edges = np.interp(np.arange(2, 20_250) / 2500, turns + drive_error(turns) / 1_296_000, 10 * turns)
    assert judged({"kinematic_error": "45 arcsec"}, {"out": edges}, output_edges=f"out:{lines}").verdict == verdict


@pytest.mark.parametrize(("stops_at", "verdict"), [(0, "undecided"), (500, "undecided"), (7199, "pass")])
def test_a_dead_sensor_is_not_saved_by_its_noise(stops_at, verdict):
    error = drive_error(TURNS)
    error[stops_at:] = error[stops_at]
    assert judged({"kinematic_error": "90 arcsec"}, curve_of(TURNS, error)).verdict == verdict


def test_a_sensor_that_keeps_its_last_good_reading_does_not_pass():
    data = curve_of(TURNS, drive_error(TURNS))
    in_range = np.abs(data["error [arcsec]"]) < 20
    data["error [arcsec]"] = data["error [arcsec]"][np.maximum.accumulate(np.arange(TURNS.size) * in_range)]
    assert judged({"kinematic_error": "48 arcsec"}, data).verdict == "undecided"


def test_two_directions_that_were_each_centred_show_no_lost_motion():
    turns = np.r_[TURNS, TURNS[::-1]]
    assert judged({"lost_motion": "40 arcsec"}, curve_of(turns, drive_error(turns))).verdict == "undecided"


@pytest.mark.parametrize("tick_s", [5e-4, 7e-4])
def test_a_coarse_clock_does_not_fail_a_good_unit(tick_s):
    turns = np.linspace(0, 2.1, 400_001)
    edges = np.interp(np.arange(1, 5248) / 2500, turns + 1.4 * drive_error(turns) / 1_296_000, 10 * turns)
    data = {"out": (np.round(edges / tick_s) * tick_s).round(6)}
    found = judged({"kinematic_error": "90 arcsec"}, data, output_edges="out:2500")
    assert found.indicator("kinematic_error").value > 90 and found.verdict == "undecided"


def test_a_few_rows_that_are_lost_at_one_angle_in_every_turn_hide_a_nick():
    kept = TURNS[np.abs(TURNS % 1 - 0.3) > 0.0006]
    assert judged({"kinematic_error": "90 arcsec"}, curve_of(kept, drive_error(kept))).verdict == "undecided"


@pytest.mark.parametrize(("gap_mm", "verdict"), [(0, "pass"), (40, "undecided")])
def test_no_turn_of_a_pinion_stands_for_another_stretch_of_its_rack(gap_mm, verdict):
    rack = {"stages": [{"type": "rack", "pinion_teeth": 20, "module_mm": 3}], "limits": {"kinematic_error": "40 um"}}
    travel = np.arange(0, 1000, 0.2)
    travel = travel[np.abs(travel - 500.1) > gap_mm / 2]
    error = 8 * np.sin(travel / 30) + 3 * np.sin(travel * 2 / 3)
    assert gearnorm.check(rack, {"travel [mm]": travel, "error [um]": error}).verdict == verdict


def test_a_zero_that_is_set_again_for_each_section_does_not_pass():
    error = curve_of(TURNS, drive_error(TURNS) + 30 * np.sin(2 * np.pi * TURNS))["error [arcsec]"].reshape(16, -1)
    data = {"angle [deg]": 360 * TURNS, "error [arcsec]": (error - error[:, :1]).ravel()}
    assert judged({"A1": "25 arcsec"}, data).verdict == "undecided"
