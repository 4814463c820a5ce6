import math

import pytest

import gearnorm
from simulated import BALL, curve, spur
from subjects import subject


def chart_of(result, title):
    [chart] = [one for one in gearnorm.unit_charts(result.assessment) if one.title.startswith(title)]
    return chart


def points(chart, label):
    return {x: y for one in chart.series if one.label == label for x, y in zip(one.x, one.y, strict=True)}


def test_the_limit_of_f_is_a_band_about_the_middle_of_the_curve():
    result = gearnorm.check(spur() | {"limits": {"kinematic_error": "3 arcmin"}}, curve({1: 1}))
    measured, upper, lower = chart_of(result, "Error curve").series
    middle = (max(measured.y) + min(measured.y)) / 2
    assert [*upper.y, *lower.y] == pytest.approx([middle + 1.5] * 2 + [middle - 1.5] * 2)
    assert (upper.style, list(upper.x)) == ("dashed", [measured.x[0], measured.x[-1]])


def test_a_band_that_would_flatten_the_curve_is_left_out():
    result = gearnorm.check(spur() | {"limits": {"kinematic_error": "30 arcmin"}}, curve({1: 1}))
    assert len(chart_of(result, "Error curve").series) == 1


def test_each_line_is_one_stem_with_its_own_amplitude_and_name():
    chart = chart_of(subject("fail"), "Spectrum")
    assert chart.log_x and points(chart, "over its limit") == pytest.approx({12: 4.3, 294: 4.9}, abs=0.02)
    assert points(chart, "allowance")[12] == pytest.approx(2.876, abs=1e-3)
    assert points(chart, "no limit")[36] == pytest.approx(1, abs=0.02)
    stems = [pair for one in chart.series if one.style == "stems" for pair in zip(one.x, one.names, strict=True)]
    assert len(stems) == len(dict(stems)) and all(
        f"order {x:.3g}"[:8] in name.lower() for x, name in stems if x % 1 == 0
    )


def test_the_line_that_breaks_the_limit_on_any_order_is_marked():
    drive = spur() | {"limits": {"any_order": "0.2 arcmin"}}
    chart = chart_of(gearnorm.check(drive, curve({1: 0.1, 37: 0.5})), "Spectrum")
    assert points(chart, "over its limit") == pytest.approx({37: 0.5}, abs=0.01)
    assert list(points(chart, "limit of any other line").values()) == pytest.approx([0.2, 0.2])


def test_amplitudes_that_were_given_as_figures_have_a_spectrum():
    chart = chart_of(gearnorm.check(BALL, values={"A1": "1arcmin"}, grade=7), "Spectrum")
    assert points(chart, "measured") == pytest.approx({1: 1})


def test_each_indicator_is_marked_in_the_column_of_its_grade():
    chart = chart_of(subject("fail"), "Where each indicator")
    allowed, *marks = chart.series
    columns = {
        chart.rows[row]: chart.categories[math.floor(x + 0.5)].rstrip("*")
        for one in marks
        for x, row in zip(one.x, one.y, strict=True)
    }
    assert columns == {one.title: str(one.grade) for one in subject("fail").indicators if one.graded}
    assert chart.categories[max(allowed.x)] == "9"
