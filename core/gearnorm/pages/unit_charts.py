"""The charts of one unit: its error curve and a close-up, its spectrum, its grades, and each wheel's own curve."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.document import Chart, Series
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.conformity.assessment import Assessment, StandardRecord, TestRecord
from gearnorm.conformity.indicator import Indicator
from gearnorm.measure.kinematic.records import WheelCurve
from gearnorm.pages.assessment import as_reported
from gearnorm.pages.spectrum_chart import spectrum_chart
from gearnorm.pages.verdict_series import Point, series_by_verdict, tone_of

# The limit of F is left out where it is this many times the curve's range, since it would flatten the curve.
WIDEST_BAND = 4
# A mark keeps these shares of a grade from the fine and the coarse edge of its grade's column.
FINE_MARGIN = 0.1
COARSE_MARGIN = 0.02
# A line this near a whole number of cycles in a wheel's turn is in that wheel's average.
WHOLE_CYCLES_WITHIN = 1e-3


def unit_charts(assessment: Assessment) -> list[Chart]:
    """The curve, its close-up, the spectrum and the grades, as far as the unit's tests have the data for them.

    The charts that a kind of test or a standard adds are in ``assessment.document().charts``.
    """
    unit = as_reported(assessment)
    tests = [test for test in unit.tests if test.lines or test.directions]
    charts = []
    for test in tests:
        spectrum = spectrum_chart(test.lines, unit) if test.lines else None
        for chart in filter(None, [_error_curve(test, unit), _close_up(test, unit), spectrum]):
            if len(tests) > 1 and test.file:
                charts.append(replace(chart, title=say("{title}: {file!s}", title=chart.title, file=test.file)))
            else:
                charts.append(chart)
    if not any(test.lines for test in tests) and (given_as_figures := spectrum_chart([], unit)):
        charts.append(given_as_figures)
    for standard in unit.standards:
        if grades := _grades(standard, unit):
            charts.append(grades)
    return charts


def wheel_charts(assessment: Assessment) -> list[Chart]:
    """The error of each part of the diagnosis, averaged over that part's own turns."""
    unit = as_reported(assessment)
    charts = []
    for test in unit.tests:
        for part in dict.fromkeys(wheel.part for wheel in test.wheels):
            series = [_wheel_series(wheel, test) for wheel in test.wheels if wheel.part == part]
            title = say("Own curve: {part}", part=part)
            charts.append(Chart(title, "The part's angle, degrees", _error_label(unit), series))
    return charts


def _pass_label(direction: str, run: int | None) -> str:
    return listed([say("run {run}", run=run), direction]) if run else direction


def _error_label(unit: Assessment) -> str:
    return say("Error, {unit}", unit=unit.unit)


def _travel_mm_per_turn(unit: Assessment) -> float | None:
    return unit.stages[-1].get("travel_mm_per_turn") if unit.stages else None


def _position_label(unit: Assessment) -> str:
    return "Output travel, mm" if _travel_mm_per_turn(unit) else "Output angle, degrees"


def _positions(degrees: Sequence[float], unit: Assessment) -> Sequence[float]:
    """Output angles as they are drawn. A linear output has its travel."""
    travel = _travel_mm_per_turn(unit)
    return [angle * travel / 360 for angle in degrees] if travel else degrees


def _error_curve(test: TestRecord, unit: Assessment) -> Chart | None:
    curves = []
    for one in test.directions:
        if one.error:
            label = _pass_label(one.direction, one.run) if len(test.directions) > 1 else "measured"
            curves.append(Series(label, _positions(one.angle_deg, unit), one.error))
    if not curves:
        return None
    return Chart("Error curve", _position_label(unit), _error_label(unit), [*curves, *_limit_lines(curves, unit)])


def _limit_lines(curves: Sequence[Series], unit: Assessment) -> Iterator[Series]:
    """F is a range, so its limit is a band. The band is centred on the curve whose range is the largest."""
    limits = [
        one.limit for one in unit.indicators if one.id == "kinematic_error" and one.limit and one.unit == unit.unit
    ]
    widest = max(curves, key=lambda curve: max(curve.y) - min(curve.y))
    low, high = min(widest.y), max(widest.y)
    if not limits or min(limits) >= WIDEST_BAND * (high - low):
        return
    limit = min(limits)
    upper = (low + high + limit) / 2
    lower = upper - limit
    ends = [min(min(curve.x) for curve in curves), max(max(curve.x) for curve in curves)]
    yield Series(say("limit of F, {limit} wide", limit=limit), ends, [upper, upper], "dashed")
    yield Series("", ends, [lower, lower], "dashed")


def _close_up(test: TestRecord, unit: Assessment) -> Chart | None:
    """A few cycles of a curve that has too many to be read whole. Of several, the one with the largest F."""
    drawn = [one for one in test.directions if one.close_up]
    if not drawn:
        return None
    worst = max(drawn, key=lambda one: one.kinematic_error or 0)
    label = _pass_label(worst.direction, worst.run) if len(test.directions) > 1 else ""
    series = Series(label, _positions(worst.close_up_deg, unit), worst.close_up)
    return Chart("Close-up of the curve at its highest point", _position_label(unit), _error_label(unit), [series])


def _grades(standard: StandardRecord, unit: Assessment) -> Chart | None:
    """A row for each graded indicator, and a column for each grade and for what is coarser than all of them."""
    graded = [one for one in unit.indicators if one.graded and one.standard in (None, standard.id)]
    if not graded or not standard.grades:
        return None
    finest, coarsest = standard.grades[0], standard.grades[-1]
    columns = [
        f"{grade}*" if grade in standard.extrapolated_grades else f"{grade}" for grade in range(finest, coarsest + 1)
    ]
    columns.append(f">{coarsest}")

    marks = [Point(_place_among_grades(one, finest, coarsest), row, tone_of(one)) for row, one in enumerate(graded)]
    series = series_by_verdict(marks, "points")
    allowed = [
        (column, row)
        for row, one in enumerate(graded)
        if one.grade_required is not None
        for column in range(one.grade_required - finest + 1)
    ]
    if allowed:
        x, y = zip(*allowed, strict=True)
        series.insert(0, Series("within the grade required", x, y, "cells"))

    title = "Where each indicator falls on the grades"
    if len(unit.standards) > 1:
        title = say("{title}: {id!s}", title=title, id=standard.id)
    return Chart(title, "Grade", "", series, categories=list(map(Verbatim, columns)), rows=[i.title for i in graded])


def _place_among_grades(indicator: Indicator, finest: int, coarsest: int) -> float:
    """The x of its unrounded grade, where the finest grade's column reaches from −0.5 to 0.5.

    Grade g reaches from g − 1 to g. The mark stays in the column of the grade that was given, which rounded limits
    can shift.
    """
    grade = coarsest + 1 if indicator.grade is None else indicator.grade
    unrounded = finest - 1 if indicator.grade_equivalent is None else indicator.grade_equivalent
    inside = min(max(unrounded, grade - 1 + FINE_MARGIN), grade - COARSE_MARGIN)
    return inside - finest + 0.5


def _wheel_series(wheel: WheelCurve, test: TestRecord) -> Series:
    way = _pass_label(wheel.direction, wheel.run)
    label = say("{way}, turns averaged: {turns}", way=way, turns=wheel.turns_averaged)
    degrees = [360 * n / len(wheel.error) for n in range(len(wheel.error))]
    return Series(label, degrees, _without_other_parts(wheel, test))


def _without_other_parts(wheel: WheelCurve, test: TestRecord) -> list[float]:
    """An average over a wheel's turns keeps every multiple of its speed, even one that the table gives another part."""
    spectrum = np.fft.rfft(wheel.error)
    for blame in test.diagnosis:
        if blame.part == wheel.part or wheel.order in blame.orders:
            continue
        for order in blame.orders:
            cycles = order / wheel.order
            if abs(cycles - round(cycles)) < WHOLE_CYCLES_WITHIN and round(cycles) < spectrum.size:
                spectrum[round(cycles)] = 0
    return list(np.fft.irfft(spectrum, len(wheel.error)).tolist())
