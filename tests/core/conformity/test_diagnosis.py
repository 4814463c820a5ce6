import numpy as np
import pytest

import gearnorm
from simulated import BALL, as_text, curve, error_at, spur


def test_parts_are_ranked_with_what_the_drive_would_be_without_each():
    lines = {1: 1.0, 3.6: 4.0, 90: 0.2}
    data = curve(lines, 2.3)
    data["angle [deg]"] += 100
    result = gearnorm.check(spur(), data, grade=7)
    first = result.diagnosis[0]
    rest = error_at(np.arange(27_600) / 12_000, lines | {3.6: 0})
    assert (first.part, first.orders, first.kinematic_error_without) == (
        "pinion",
        [3.6],
        pytest.approx(np.ptp(rest), rel=1e-3),
    )
    # What is left: F of 2.4′ against 2.8′ at grade 3, and A1 of 1′ against 1.119′ at grade 7.
    assert (first.kinematic_error_grade_without, first.grade_without) == (3, 7)
    assert [blame.part for blame in result.diagnosis[:2]] == ["pinion", "wheel"]


def test_a_small_line_over_its_limit_comes_before_a_large_one_within_it():
    result = gearnorm.check(BALL, curve({1: 1.8, 42: 0.5}, 1, 2500), grade=7)
    assert result.diagnosis[0].part == "stage 2 balls"


def test_where_only_a_datasheets_f_fails_the_part_that_lowers_f_most_comes_first(write):
    """The pinion's line sets the norm's grade, but the wheel's is the larger part of F."""
    write("d.yaml", spur())
    write("sheet.yaml", {"scheme": "limits", "limits": {"kinematic_error": "2 arcmin"}})
    write("c.csv", as_text(curve({1: 1.0, 3.6: 0.5, 90: 0.05})))
    tests = [{"kind": "kinematic", "file": "c.csv"}]
    plan = {"drive": "d.yaml", "standards": ["sheet.yaml", {"id": "kp2026", "grade": 12}], "tests": tests}
    wheel, pinion, *_ = gearnorm.assess(write("plan.yaml", plan)).tests[0].diagnosis
    assert (wheel.part, pinion.part) == ("wheel", "pinion")
    assert pinion.grade_without < wheel.grade_without


def test_a_spectrum_gives_the_grade_without_each_part_but_no_f():
    first = gearnorm.check(BALL, {"order": [1, 12], "amplitude_arcmin": [2.54, 4.325]}).diagnosis[0]
    assert (first.orders, first.grade_without, first.kinematic_error_without) == ([12], 8, None)


@pytest.mark.parametrize(
    ("order", "options", "candidate"),
    [
        (90 + 2 * 3.6, {}, "a sideband, 90 + 2 × 3.6"),
        (1000 - 7 * 90, {}, "an alias of order 630"),
        (5 * 3.6, {}, "5 × order 3.6"),
        (24, {"output_angle": "1:1024"}, "encoder that gives 1024 lines"),
        (47.77, {}, "a vibration"),
    ],
)
def test_an_unexplained_line_has_candidates(order, options, candidate):
    data = curve({1: 0.3, order: 2.0}, 2, 1000)
    data["angle [deg]"] *= 1024 / 360 if options else 1
    result = gearnorm.check(spur(), data, **options)
    line = max(result.lines, key=lambda line: line.amplitude)
    assert (line.cause, result.diagnosis[0].part) == ("unexplained", "unexplained")
    assert any(candidate in text for text in line.candidates)


def test_each_wheels_own_curve():
    turns = np.arange(0.3, 5.3, 1 / 1800)
    error = np.sin(2 * np.pi * turns) + 0.4 * np.cos(2 * np.pi * 3.6 * turns)
    wheels = {wheel.part: wheel for wheel in gearnorm.check(spur(), {"angle_rev": turns, "error_arcmin": error}).wheels}
    assert (wheels["wheel"].turns_averaged, wheels["pinion"].turns_averaged) == (5, 18)
    assert wheels["wheel"].error == pytest.approx(np.sin(2 * np.pi * np.arange(1000) / 1000), abs=0.01)
    assert wheels["pinion"].error == pytest.approx(0.4 * np.cos(2 * np.pi * np.arange(500) / 500), abs=0.01)


def test_a_line_too_near_its_limit_is_the_one_to_fix():
    assert (
        gearnorm.check(spur(), curve({1: 1.1, 90: 0.35}), grade=7, uncertainty="3arcsec").diagnosis[0].part == "wheel"
    )
