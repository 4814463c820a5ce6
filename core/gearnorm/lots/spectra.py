"""The lines of many units side by side, and the units that stand out among them."""

from array import array
from collections.abc import Iterator
from functools import cached_property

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
SAME_CYCLES, SAME_SHARE = 0.25, 0.004
# A line may go unlisted below this share of its unit's strongest, or below so many standard errors.
UNLISTED_SHARE, OVER_NOISE = 0.02, 6
# No unit is odd among fewer than this.
LEAST_UNITS = 10
# The share of lots of good units in which chance alone may carry one past the fitted bound.
FALSE_ALARMS = 0.002
# An odd line is this many times what four units in five stay under. One that few units have must also be clear of
# the next by `GAP`, or it is only the tallest of a rough curve's peaks.
ODD_FROM, GAP = 2, 1.5


def nearness(line: ResultLine, test: TestRecord) -> float:
    """How far another's order may be from this line's, for the two to be one."""
    if line.cause != UNEXPLAINED:
        return 1e-9 * line.order
    return SAME_CYCLES / min(one.turns for one in test.directions) if test.directions else SAME_SHARE * line.order


def line_indicators(unit: Assessment) -> list[Indicator]:
    return [i for i in unit.indicators if i.order and i.value is not None and not i.bound and i.id != ANY_ORDER]


def noise_of(unit: Assessment) -> float:
    """The standard error of a line that has no close neighbour, or 0 if no line has one."""
    return min((one.standard_error for one in unit.indicators if one.order and one.standard_error), default=0)


def unlisted(unit: Assessment) -> float:
    """The most that a line can be, and not be among a unit's."""
    strongest = max((line.amplitude for test in unit.tests for line in test.lines), default=0)
    return max(UNLISTED_SHARE * strongest, OVER_NOISE * noise_of(unit))


class Spectra:
    """Add every unit, and then ask. `numbers` are the units' places in their lot, from 1."""

    def __init__(self) -> None:
        self.numbers: list[int] = []
        self._serials: list[str | None] = []
        self._floors, self._rows = array("d"), array("d")
        self._causes: dict[str, int] = {}

    def add(self, number: int, unit: Assessment) -> None:
        found = {i.order or 0: (i.value or 0, 1e-9 * (i.order or 0), i.cause or "") for i in line_indicators(unit)}
        for test in (test for test in unit.tests if test.kind == KINEMATIC):
            for line in test.lines:
                if line.amplitude > found.get(line.order, (0,))[0]:
                    maybe = line.candidates and say("no part; it may be {what}", what=listed(line.candidates[:2], "; "))
                    cause = maybe or line.cause
                    found[line.order] = line.amplitude, nearness(line, test), cause
        for order, (size, near, cause) in found.items():
            self._rows.extend((len(self.numbers), order, size, near, self._causes.setdefault(cause, len(self._causes))))
        if found:
            self.numbers.append(number)
            self._serials.append(unit.report.serial)
            self._floors.append(unlisted(unit))

    @cached_property
    def _lines(self) -> Array:
        """Five rows: each line's unit, order, size, nearness and cause."""
        return np.frombuffer(self._rows).reshape(-1, 5).T

    def _at(self, order: float) -> Indices:
        return np.flatnonzero(np.abs(self._lines[1] - order) <= self._lines[3])

    def _largest(self, lines: Indices) -> tuple[Array, Indices]:
        """For each unit the size and the index of its largest among these; or the most that it may have, and -1."""
        rising, index = lines[np.argsort(self._lines[2][lines])], np.full(len(self.numbers), -1)
        index[self._lines[0][rising].astype(int)] = rising
        return np.where(index < 0, self._floors, self._lines[2][index]), index

    def multiples(self, order: float) -> Array:
        """Each unit's line over the median one, or over what might have gone unlisted, so that noise is never large."""
        sizes = self._largest(self._at(order))[0]
        return np.asarray(sizes / np.maximum(self._floors, float(np.median(sizes)) or 1e-300))

    def common(self, share: float) -> list[float]:
        """The orders at which this share of the units have a line, the strongest first."""
        _, orders, _, near, _ = self._lines
        left, found = np.argsort(orders), []
        while left.size:
            starts = np.searchsorted(orders[left], orders[left] - near[left])
            ends = np.searchsorted(orders[left], orders[left] + near[left], "right")
            best = np.argmax(ends - starts)
            if ends[best] - starts[best] < share * len(self.numbers):
                break
            found.append(float(orders[left[(starts[best] + ends[best]) // 2]]))
            left = np.concatenate([left[: starts[best]], left[ends[best] :]])
        return sorted(set(found), key=lambda order: -float(np.median(self._largest(self._at(order))[0])))

    def odd_units(self, unit: str) -> list[OddUnit]:
        """Each with the line by which it stands out the most."""
        if len(self.numbers) < LEAST_UNITS:
            return []
        causes, found = list(self._causes), {}
        for line, usual in sorted(self._odd_lines(), key=lambda odd: self._lines[2][odd[0]] - odd[1]):
            place, order, size, _, cause = self._lines[:, line].tolist()
            found[place] = OddUnit(
                unit=self.numbers[int(place)],
                serial=self._serials[int(place)],
                order=plain_order(order),
                amplitude=size,
                usual=tidy(usual),
                angle_unit=unit,
                cause=causes[int(cause)],
            )
        return list(found.values())

    def _odd_lines(self) -> Iterator[tuple[int, float]]:
        """Each line that stands out, and what is usual there."""
        rare, orders, common = np.ones(self._lines.shape[1], bool), self._lines[1], self.common(0.5)
        for order in common:
            rare[lines := self._at(order)] = False
            sizes, index = self._largest(lines)
            bound = Distribution.of_the_good(sizes).limit(FALSE_ALARMS / len(common) / sizes.size)
            odd = sizes > np.maximum(max(bound, ODD_FROM * _most_stay_under(sizes)), self._floors)
            yield from ((line, float(np.median(sizes))) for line in index[odd])
        # Curves are rougher at low orders, so a rare line is set against those from half its order up.
        octaves = np.floor(np.log2(orders))
        for octave in set(octaves[rare].tolist()):
            sizes, index = self._largest(np.flatnonzero(rare & (octaves >= octave - 1)))
            sizes = np.maximum(sizes, self._floors)
            ordered = np.sort(sizes)
            clear = ordered[1:] > np.maximum(GAP * ordered[:-1], ODD_FROM * _most_stay_under(sizes))
            odd = (sizes >= ordered[1:][clear].min(initial=np.inf)) & (sizes > self._floors)
            yield from ((line, float(np.median(sizes))) for line in index[odd] if octaves[line] == octave)


def _most_stay_under(sizes: Array) -> float:
    return float(np.sort(sizes)[4 * (sizes.size - 1) // 5])
