"""The lines of many units side by side, and the units that stand out among them."""

from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.messages import listed, say
from gearnorm.base.units import tidy
from gearnorm.conformity.assessment import Assessment, TestRecord
from gearnorm.conformity.indicator import Indicator
from gearnorm.drive.orders import plain_order
from gearnorm.lots.distribution import Distribution
from gearnorm.lots.result import OddUnit
from gearnorm.measure.kinematic.findings import UNEXPLAINED
from gearnorm.measure.kinematic.records import ResultLine
from gearnorm.measure.measurand import ANY_ORDER, KINEMATIC

# Two unexplained lines are one if they are this near: in cycles over a curve, or as a share of a spectrum's order.
SAME_CYCLES = 0.25
SAME_SHARE = 0.004
# The order of a line that the drive explains is exact, but for this share of rounding.
ROUNDING = 1e-9
# A line may go unlisted below this share of its unit's strongest, or below so many standard errors.
UNLISTED_SHARE = 0.02
OVER_NOISE = 6
# No unit is odd among fewer than this.
LEAST_UNITS = 10
# A line that this share of the units have is common, and any other is rare.
COMMON_SHARE = 0.5
# The share of lots of good units in which chance alone may carry one past the fitted bound.
FALSE_ALARMS = 0.002
# An odd line is this many times what four units in five stay under.
ODD_FROM = 2
# A rare one must also be this many times the next, or it is only the tallest of a rough curve's peaks.
GAP = 1.5


def nearness(line: ResultLine, test: TestRecord) -> float:
    """How far another's order may be from this line's, for the two to be one."""
    if line.cause != UNEXPLAINED:
        return ROUNDING * line.order
    if test.directions:
        return SAME_CYCLES / min(direction.turns for direction in test.directions)
    return SAME_SHARE * line.order


def line_indicators(unit: Assessment) -> list[Indicator]:
    return [i for i in unit.indicators if i.order and i.value is not None and not i.bound and i.id != ANY_ORDER]


def noise_of(unit: Assessment) -> float:
    """The standard error of a line that has no close neighbour, or 0 if no line has one."""
    return min((one.standard_error for one in unit.indicators if one.order and one.standard_error), default=0)


def unlisted(unit: Assessment) -> float:
    """The most that a line can be, and not be among a unit's."""
    strongest = max((line.amplitude for test in unit.tests for line in test.lines), default=0)
    return max(UNLISTED_SHARE * strongest, OVER_NOISE * noise_of(unit))


class _Line(NamedTuple):
    amplitude: float
    nearness: float
    cause: str


def _lines_of(unit: Assessment) -> dict[float, _Line]:
    """By order, the larger of the indicator and the listed lines there."""
    found = {}
    for one in line_indicators(unit):
        order = one.order or 0
        found[order] = _Line(one.value or 0, ROUNDING * order, one.cause or "")
    for test in unit.tests:
        for line in test.lines if test.kind == KINEMATIC else ():
            if line.amplitude > (found[line.order].amplitude if line.order in found else 0):
                cause = line.cause
                if line.candidates:
                    cause = say("no part; it may be {what}", what=listed(line.candidates[:2], "; "))
                found[line.order] = _Line(line.amplitude, nearness(line, test), cause)
    return found


class _Table(NamedTuple):
    """Every line of every unit, as columns. `unit` and `cause` are places in the lists that `Spectra` keeps."""

    unit: Indices
    order: Array
    amplitude: Array
    nearness: Array
    cause: Indices


class _OddLine(NamedTuple):
    """A row of the table, and the median amplitude among which it stands out."""

    row: int
    usual: float


class Spectra:
    """Add every unit, and then ask. `numbers` are the units' places in their lot, from 1."""

    def __init__(self) -> None:
        self.numbers: list[int] = []
        self._serials: list[str | None] = []
        # For each unit, the most that a line can be and go unlisted.
        self._floors = array("d")
        # The rows of the table one after another, as plain numbers: a large lot has a great many lines.
        self._rows = array("d")
        self._causes: dict[str, int] = {}

    def add(self, number: int, unit: Assessment) -> None:
        lines = _lines_of(unit)
        if not lines:
            return
        place = len(self.numbers)
        for order, line in lines.items():
            cause = self._causes.setdefault(line.cause, len(self._causes))
            self._rows.extend((place, order, line.amplitude, line.nearness, cause))
        self.numbers.append(number)
        self._serials.append(unit.report.serial)
        self._floors.append(unlisted(unit))

    @cached_property
    def _table(self) -> _Table:
        unit, order, amplitude, near, cause = np.frombuffer(self._rows).reshape(-1, len(_Table._fields)).T
        return _Table(unit.astype(int), order, amplitude, near, cause.astype(int))

    def _rows_at(self, order: float) -> Indices:
        return np.flatnonzero(np.abs(self._table.order - order) <= self._table.nearness)

    def _largest(self, rows: Indices) -> tuple[Array, Indices]:
        """For each unit, the amplitude and the row of its largest line among these; with none, its floor and -1."""
        rising = rows[np.argsort(self._table.amplitude[rows])]
        largest = np.full(len(self.numbers), -1)
        largest[self._table.unit[rising]] = rising  # a unit's last row stays
        return np.where(largest < 0, self._floors, self._table.amplitude[largest]), largest

    def _amplitudes_at(self, order: float) -> Array:
        amplitudes, _ = self._largest(self._rows_at(order))
        return amplitudes

    def multiples(self, order: float) -> Array:
        """Each unit's line over the median one, or over what might have gone unlisted, so that noise is never large."""
        amplitudes = self._amplitudes_at(order)
        median = float(np.median(amplitudes)) or 1e-300
        return np.asarray(amplitudes / np.maximum(self._floors, median))

    def common(self, share: float) -> list[float]:
        """The orders at which this share of the units have a line, the strongest first.

        The densest cluster of orders is taken out in turn, until the next is too small.
        """
        remaining = np.argsort(self._table.order)
        found = set()
        while remaining.size:
            orders = self._table.order[remaining]
            near = self._table.nearness[remaining]
            starts = np.searchsorted(orders, orders - near)
            ends = np.searchsorted(orders, orders + near, "right")
            densest = np.argmax(ends - starts)
            start, end = starts[densest], ends[densest]
            if end - start < share * len(self.numbers):
                break
            found.add(float(orders[(start + end) // 2]))
            remaining = np.concatenate([remaining[:start], remaining[end:]])
        return sorted(found, key=lambda order: -float(np.median(self._amplitudes_at(order))))

    def odd_units(self, unit: str) -> list[OddUnit]:
        """Each with the line by which it stands out the most. `unit` is that of the amplitudes."""
        if len(self.numbers) < LEAST_UNITS:
            return []
        table = self._table
        causes = list(self._causes)
        common = self.common(COMMON_SHARE)
        odd_lines = [*self._odd_common_lines(common), *self._odd_rare_lines(common)]
        found = {}
        for row, usual in sorted(odd_lines, key=lambda odd: table.amplitude[odd.row] - odd.usual):
            place = int(table.unit[row])
            found[place] = OddUnit(
                unit=self.numbers[place],
                serial=self._serials[place],
                order=plain_order(float(table.order[row])),
                amplitude=float(table.amplitude[row]),
                usual=tidy(usual),
                angle_unit=unit,
                cause=causes[table.cause[row]],
            )
        return list(found.values())

    def _odd_common_lines(self, common: Sequence[float]) -> Iterator[_OddLine]:
        """Those beyond a bound that is fitted to the good units at their order."""
        for order in common:
            amplitudes, rows = self._largest(self._rows_at(order))
            fitted = Distribution.of_the_good(amplitudes).limit(FALSE_ALARMS / len(common) / amplitudes.size)
            bound = max(fitted, ODD_FROM * _most_stay_under(amplitudes))
            for row in rows[amplitudes > np.maximum(bound, self._floors)]:
                yield _OddLine(row, float(np.median(amplitudes)))

    def _odd_rare_lines(self, common: Sequence[float]) -> Iterator[_OddLine]:
        """Curves are rougher at low orders, so a rare line is set against those from the octave below it upwards."""
        is_rare = np.ones(self._table.order.size, bool)
        for order in common:
            is_rare[self._rows_at(order)] = False
        octaves = np.floor(np.log2(self._table.order))
        for octave in set(octaves[is_rare].tolist()):
            amplitudes, rows = self._largest(np.flatnonzero(is_rare & (octaves >= octave - 1)))
            amplitudes = np.maximum(amplitudes, self._floors)
            rising = np.sort(amplitudes)
            above_a_gap = rising[1:] > np.maximum(GAP * rising[:-1], ODD_FROM * _most_stay_under(amplitudes))
            least_odd = rising[1:][above_a_gap].min(initial=np.inf)
            for row in rows[(amplitudes >= least_odd) & (amplitudes > self._floors)]:
                if octaves[row] == octave:
                    yield _OddLine(row, float(np.median(amplitudes)))


def _most_stay_under(amplitudes: Array) -> float:
    """The amplitude that four units in five do not exceed."""
    return float(np.sort(amplitudes)[4 * (amplitudes.size - 1) // 5])
