"""A lot's charts: its grades, its indicators over the serials or the conditions, and the map of its lines."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

import numpy as np

from gearnorm.base.document import Chart, Series
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.units import said_unit
from gearnorm.conformity.assessment import Assessment
from gearnorm.lots.result import LotSummary, Spread
from gearnorm.lots.serials import in_serial_order
from gearnorm.lots.spectra import Spectra

CHARTED_INDICATORS = 4
AXES = (
    ("Load, N·m", "{level:g} N·m", "{what} against load"),
    ("Input speed, rpm", "{level:g} rpm", "{what} against speed"),
)
MAP_ORDERS, MAP_UNITS = 20, 200
# The map's shades start at these multiples of an order's median.
SHADES = (0, 1.25, 1.6, 2, 3)


def _nearness(spread: Spread) -> float:
    return max(spread.maximum / (spread.limit or float("inf")), (spread.lower_limit or 0) / (spread.minimum or 1))


class LotCharts:
    """Add each unit that could be read, and then ask for the charts."""

    def __init__(self, summary: LotSummary) -> None:
        # F comes first, then whatever has a trend, and then whatever comes nearest to its limit.
        ranked = sorted(
            (s for s in summary.indicators if not s.advisory),
            key=lambda s: (s.id != "kinematic_error", not s.trend, -_nearness(s), -s.maximum),
        )
        count = CHARTED_INDICATORS if summary.series else 2 + any(one.trend for one in ranked[1:])
        self._summary, self._spectra = summary, Spectra()
        self._values = [(spread, array("d")) for spread in ranked[:count]]
        self._numbers: list[int] = []
        self._serials: list[str | None] = []
        self._conditions: list[tuple[float | None, float | None]] = []

    def add(self, number: int, unit: Assessment) -> None:
        self._spectra.add(number, unit)
        self._numbers.append(number)
        self._serials.append(unit.report.serial)
        self._conditions.append((unit.tests[0].load_nm, unit.tests[0].speed_rpm))
        indicators = [one.as_stated() for one in unit.indicators]
        for spread, values in self._values:
            values.append(np.nan if (value := spread.value_of(indicators)) is None else value)

    def __iter__(self) -> Iterator[Chart]:
        if grades := self._summary.grades:
            bars = Series("", range(len(grades)), list(grades.values()), "bars")
            names = [key.replace("none", "coarser") for key in grades]
            yield Chart("The spread of grades", "Grade", "Units", [bars], categories=names)
        for spread, values in self._values:
            label = say("{title}, {unit}", title=spread.title, unit=said_unit(spread.unit))
            points = {place: value for place, value in enumerate(values) if not np.isnan(value)}
            if points:
                yield from (self._against_conditions if self._summary.series else self._run)(spread, label, points)
        yield from self._map()

    def _run(self, spread: Spread, label: str, points: dict[int, float]) -> Iterator[Chart]:
        places = [place for place in in_serial_order(self._serials) if place in points]
        serials = [Verbatim(self._serials[place]) for place in places] if all(self._serials) else []
        x = range(len(places)) if serials else [self._numbers[place] for place in places]
        ends, half = [x[0], x[-1]], (spread.trend or 0) / 2
        lines = [
            Series("measured", x, [points[place] for place in places], "points"),
            Series("trend" if half else "mean", ends, [spread.mean - half, spread.mean + half]),
            *_limits(spread, *ends),
        ]
        title = say("Run chart: {title}", title=spread.title)
        yield Chart(title, "Serial number" if serials else "Unit number", label, lines, categories=serials)

    def _against_conditions(self, spread: Spread, label: str, points: dict[int, float]) -> Iterator[Chart]:
        """Against load with a line for each speed, and the other way round. Runs at one condition are averaged."""
        for along, across in ((0, 1), (1, 0)):
            runs: dict[float | None, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
            for place, value in points.items():
                if (x := self._conditions[place][along]) is not None:
                    runs[self._conditions[place][across]][x].append(value)
            places = sorted({x for line in runs.values() for x in line})
            if len(places) > 1:
                lines = [
                    Series(
                        "mean" if level is None else say(AXES[across][1], level=level),
                        sorted(line),
                        [fmean(line[x]) for x in sorted(line)],
                        "line" if len(line) > 1 else "points",
                    )
                    for level, line in sorted(runs.items(), key=lambda item: item[0] or 0)
                ]
                lines += _limits(spread, places[0], places[-1])
                yield Chart(say(AXES[along][2], what=spread.title), AXES[along][0], label, lines)

    def _map(self) -> Iterator[Chart]:
        """In a large lot a row holds several units, and shows the largest."""
        spectra, orders = self._spectra, dict[str, float]()
        odd = [one.order for one in self._summary.odd_units][: MAP_ORDERS // 2]
        for order in [*spectra.common(0.5)[: MAP_ORDERS - len(odd)], *odd] if spectra.numbers[2:] else ():
            orders.setdefault(say("{order:.4g}", order=order), order)
        names = sorted(orders, key=orders.__getitem__)
        if not names:
            return
        numbers, step = np.array(spectra.numbers), -(-self._summary.count // MAP_UNITS)
        rows, starts = np.unique((numbers - 1) // step * step + 1, return_index=True)
        sizes = [spectra.multiples(orders[name]) for name in names]
        shades = np.digitize([np.maximum.reduceat(one, starts) for one in sizes], SHADES[1:])
        series = []
        for shade, least in enumerate(SHADES):
            columns, places = np.nonzero(shades == shade)
            label = say("from {times:g} × the median", times=least) if least else "usual"
            series.append(Series(label, columns.tolist(), rows[places].tolist(), "cells"))
        yield Chart("Map of the lines", "Order", "Unit number", series, categories=names)


def _limits(spread: Spread, start: float, end: float) -> list[Series]:
    return [
        Series("limit", [start, end], [limit] * 2, "dashed") for limit in (spread.limit, spread.lower_limit) if limit
    ]
