"""The pictures of an assessment that are plain charts, which a spreadsheet can draw too."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearnorm import Assessment, Chart, Indicator, Series, TestRecord, Verbatim, listed, say


def label(direction: str, run: int | None) -> str:
    return listed([say("run {run}", run=run), direction]) if run else direction


def along(unit: Assessment, degrees: Sequence[float] = ()) -> tuple[str, Sequence[float]]:
    """The name of the axis along a curve, and these output angles on it. A linear output has its travel."""
    if travel := unit.stages[-1].get("travel_mm_per_turn") if unit.stages else None:
        return "Output travel, mm", [angle * travel / 360 for angle in degrees]
    return "Output angle, degrees", degrees


def error_axis(unit: Assessment) -> str:
    return say("Error, {unit}", unit=unit.unit)


def line_indicators(unit: Assessment) -> list[Indicator]:
    """Those of single lines: for each order, the one with the tightest limit."""
    lines = [one for one in unit.indicators if one.order is not None and one.id != "any_order"]
    tightest = {one.order: one for one in sorted(lines, key=lambda one: -(one.limit or float("inf")))}
    return sorted(tightest.values(), key=lambda one: one.order or 0)


def close_up(test: TestRecord, unit: Assessment) -> Iterator[Chart]:
    """A few cycles of a curve that has too many to be read whole. Of several, the one with the largest F."""
    if drawn := [one for one in test.directions if one.close_up]:
        worst = max(drawn, key=lambda one: one.kinematic_error or 0)
        name = label(worst.direction, worst.run) * (len(test.directions) > 1)
        series = [Series(name, along(unit, worst.close_up_deg)[1], worst.close_up)]
        yield Chart("Close-up of the curve at its highest point", along(unit)[0], error_axis(unit), series)


def _less_other_parts(error: Sequence[float], speed: float, part: str, test: TestRecord) -> list[float]:
    """An average over a wheel's turns keeps every multiple of its speed, even one that the table gives another part."""
    others = (one for one in test.diagnosis if one.part != part and speed not in one.orders)
    cycles, spectrum = [order / speed for one in others for order in one.orders], np.fft.rfft(error)
    spectrum[[round(n) for n in cycles if abs(n - round(n)) < 1e-3 and round(n) < spectrum.size]] = 0
    return list(map(float, np.fft.irfft(spectrum, len(error))))


def wheel_charts(unit: Assessment) -> Iterator[Chart]:
    for test in unit.tests:
        for part in dict.fromkeys(wheel.part for wheel in test.wheels):
            series = [
                Series(
                    say(
                        "{way}, turns averaged: {turns}",
                        way=label(wheel.direction, wheel.run),
                        turns=wheel.turns_averaged,
                    ),
                    [360 * n / len(wheel.error) for n in range(len(wheel.error))],
                    _less_other_parts(wheel.error, wheel.order, part, test),
                )
                for wheel in test.wheels
                if wheel.part == part
            ]
            yield Chart(say("Own curve: {part}", part=part), "The part's angle, degrees", error_axis(unit), series)


def workbook_charts(unit: Assessment) -> Iterator[Chart]:
    for test in unit.tests:
        if curves := [
            Series(label(d.direction, d.run), along(unit, d.angle_deg)[1], d.error) for d in test.directions if d.error
        ]:
            yield Chart("Error curve", along(unit)[0], error_axis(unit), curves)
        yield from close_up(test, unit)
    yield from _spectrum(unit)
    if graded := [one for one in unit.indicators if one.graded and one.grade_equivalent is not None]:
        grades = Series("", range(len(graded)), [max(one.grade_equivalent or 0, 0) for one in graded], "bars")
        names = [Verbatim(one.id) if one.order else one.title for one in graded]
        yield Chart("Where each indicator falls on the grades", "Indicator", "Grade", [grades], categories=names)
    yield from wheel_charts(unit)


def _spectrum(unit: Assessment) -> Iterator[Chart]:
    if lines := [one for one in line_indicators(unit) if one.value is not None]:
        bars = [Series("measured", range(len(lines)), [one.value or 0 for one in lines], "bars")]
        if limited := {place: one.limit for place, one in enumerate(lines) if one.limit}:
            bars.append(Series("allowance", list(limited), list(limited.values()), "bars"))
        names = [
            say("{order:.5g}" if " " in one.id else "{id!s} · {order:.5g}", id=one.id, order=one.order) for one in lines
        ]
        yield Chart(
            "Spectrum against its allowances", "Order", say("Amplitude, {unit}", unit=unit.unit), bars, categories=names
        )
