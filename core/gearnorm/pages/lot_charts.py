"""A lot's charts: its grades, its indicators over the serials or the conditions, and the map of its lines."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

import numpy as np

from gearnorm.base.document import Chart, Series
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.units import said_unit
from gearnorm.conformity.assessment import Assessment
from gearnorm.lots.result import LotSummary, Spread
from gearnorm.lots.serials import in_serial_order
from gearnorm.lots.spectra import Spectra

# A series has charts of this many indicators. Another lot has run charts of two, and of a third if one has a trend.
SERIES_INDICATORS = 4
RUN_CHARTS = 2
MAP_ORDERS = 20
MAP_ROWS = 200
LEAST_UNITS_IN_A_MAP = 3
# The map has the orders that this share of the units have, and those of the odd units.
COMMON_SHARE = 0.5
# The map's shades start at these multiples of an order's median.
SHADES = (0, 1.25, 1.6, 2, 3)


class _Condition(NamedTuple):
    """A condition of test: its field in a test's record, its axis, and the templates of a value and of a title."""

    field: str
    axis: str
    level: str
    title: str


LOAD = _Condition("load_nm", "Load, N·m", "{level:g} N·m", "{what} against load")
SPEED = _Condition("speed_rpm", "Input speed, rpm", "{level:g} rpm", "{what} against speed")


def _share_of_limit(spread: Spread) -> float:
    """How near the lot's worst value comes to its limit, on either side."""
    of_upper = spread.maximum / spread.limit if spread.limit else 0
    of_lower = (spread.lower_limit or 0) / (spread.minimum or 1)
    return max(of_upper, of_lower)


def _charted(summary: LotSummary) -> list[Spread]:
    """F comes first, then whatever has a trend, and then whatever comes nearest to its limit."""
    ranked = sorted(
        (one for one in summary.indicators if not one.advisory),
        key=lambda one: (one.id != "kinematic_error", not one.trend, -_share_of_limit(one), -one.maximum),
    )
    if summary.series:
        return ranked[:SERIES_INDICATORS]
    if any(one.trend for one in ranked[1:]):
        return ranked[: RUN_CHARTS + 1]
    return ranked[:RUN_CHARTS]


class LotCharts:
    """Add each unit that could be read, and then ask for the charts."""

    def __init__(self, summary: LotSummary) -> None:
        self._summary = summary
        self._spectra = Spectra()
        self._values = [(spread, array("d")) for spread in _charted(summary)]
        self._numbers: list[int] = []
        self._serials: list[str | None] = []
        self._conditions: dict[_Condition, list[float | None]] = {LOAD: [], SPEED: []}

    def add(self, number: int, unit: Assessment) -> None:
        self._spectra.add(number, unit)
        self._numbers.append(number)
        self._serials.append(unit.report.serial)
        for condition, levels in self._conditions.items():
            levels.append(getattr(unit.tests[0], condition.field))
        indicators = [one.as_stated() for one in unit.indicators]
        for spread, values in self._values:
            value = spread.value_of(indicators)
            values.append(np.nan if value is None else value)

    def __iter__(self) -> Iterator[Chart]:
        if grades := self._summary.grades:
            bars = Series("", range(len(grades)), list(grades.values()), "bars")
            names = [key.replace("none", "coarser") for key in grades]
            yield Chart("The spread of grades", "Grade", "Units", [bars], categories=names)
        for spread, values in self._values:
            label = say("{title}, {unit}", title=spread.title, unit=said_unit(spread.unit))
            points = {place: value for place, value in enumerate(values) if not np.isnan(value)}
            if points and self._summary.series:
                yield from self._against(LOAD, SPEED, spread, label, points)
                yield from self._against(SPEED, LOAD, spread, label, points)
            elif points:
                yield self._run_chart(spread, label, points)
        yield from self._map()

    def _run_chart(self, spread: Spread, label: str, points: dict[int, float]) -> Chart:
        places = [place for place in in_serial_order(self._serials) if place in points]
        serials = [Verbatim(self._serials[place]) for place in places] if all(self._serials) else []
        x = range(len(places)) if serials else [self._numbers[place] for place in places]
        ends = [x[0], x[-1]]
        half_trend = (spread.trend or 0) / 2
        lines = [
            Series("measured", x, [points[place] for place in places], "points"),
            Series("trend" if half_trend else "mean", ends, [spread.mean - half_trend, spread.mean + half_trend]),
            *_limits(spread, *ends),
        ]
        title = say("Run chart: {title}", title=spread.title)
        return Chart(title, "Serial number" if serials else "Unit number", label, lines, categories=serials)

    def _against(
        self, along: _Condition, across: _Condition, spread: Spread, label: str, points: dict[int, float]
    ) -> Iterator[Chart]:
        """Against one condition, with a line for each level of the other. Runs at the same two are averaged."""
        runs: dict[float | None, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for place, value in points.items():
            x = self._conditions[along][place]
            level = self._conditions[across][place]
            if x is not None:
                runs[level][x].append(value)
        places = sorted({x for line in runs.values() for x in line})
        if len(places) < 2:
            return
        lines = []
        for level in sorted(runs, key=lambda level: level or 0):
            own = sorted(runs[level])
            means = [fmean(runs[level][x]) for x in own]
            name = "mean" if level is None else say(across.level, level=level)
            lines.append(Series(name, own, means, "line" if len(own) > 1 else "points"))
        lines += _limits(spread, places[0], places[-1])
        yield Chart(say(along.title, what=spread.title), along.axis, label, lines)

    def _mapped_orders(self) -> dict[str, float]:
        """The map's rising orders, by name. Of two that would have one name, the commoner."""
        odd = [one.order for one in self._summary.odd_units][: MAP_ORDERS // 2]
        common = self._spectra.common(COMMON_SHARE)[: MAP_ORDERS - len(odd)]
        orders: dict[str, float] = {}
        for order in (*common, *odd):
            orders.setdefault(say("{order:.4g}", order=order), order)
        return dict(sorted(orders.items(), key=lambda item: item[1]))

    def _map(self) -> Iterator[Chart]:
        """A cell for each order and unit. In a large lot a row holds several units, and shows the largest."""
        if len(self._spectra.numbers) < LEAST_UNITS_IN_A_MAP:
            return
        orders = self._mapped_orders()
        if not orders:
            return
        units_per_row = math.ceil(self._summary.count / MAP_ROWS)
        first_of_own_row = (np.array(self._spectra.numbers) - 1) // units_per_row * units_per_row + 1
        rows, starts = np.unique(first_of_own_row, return_index=True)
        largest = [np.maximum.reduceat(self._spectra.multiples(order), starts) for order in orders.values()]
        shades = np.digitize(largest, SHADES[1:])
        series = []
        for shade, least in enumerate(SHADES):
            columns, places = np.nonzero(shades == shade)
            label = say("from {times:g} × the median", times=least) if least else "usual"
            series.append(Series(label, columns.tolist(), rows[places].tolist(), "cells"))
        yield Chart("Map of the lines", "Order", "Unit number", series, categories=list(orders))


def _limits(spread: Spread, start: float, end: float) -> list[Series]:
    return [
        Series("limit", [start, end], [limit] * 2, "dashed") for limit in (spread.limit, spread.lower_limit) if limit
    ]
