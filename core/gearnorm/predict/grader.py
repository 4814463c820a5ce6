"""Grade many assemblies from their lines, by the criteria and limits that ``check`` uses."""

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gearnorm.conformity.requirement import EQUAL_WITHIN, Requirement
from gearnorm.conformity.scheme import Specification
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.predict.chain import Complexes
from gearnorm.predict.extremes import Peaks, Sides
from gearnorm.predict.model import Floats

# The local error is taken from the worst start, which already adds some per cent, so a coarser grid will do.
STEP_SLACK = 0.02


OF_THE_CURVE = ("kinematic_error", "mean_error", "standard_deviation", "asymmetry", "local_error", "mean_local_error")


def is_predicted(requirement: Requirement) -> bool:
    """Whether it is an upper limit on something that a curve's lines give."""
    measurand, limit = requirement.measurand, requirement.limit
    return bool(measurand.line or measurand.id in OF_THE_CURVE) and not (limit and limit.lower)


class Grader:
    """`criteria` are those of a curve that set the grade or the verdict. `typical` amplitudes only steer the grids.

    Values are those of a record so long that it holds the curve's whole period, begun at the worst angle.
    """

    def __init__(self, basis: Specification, orders: Sequence[Fraction], typical: Floats) -> None:
        self.basis, self._orders, self._typical = basis, orders, typical
        self.criteria = [c for c in basis.requirements if is_predicted(c) and not c.advisory]
        self.limits = np.array([(c.limit and c.limit.upper) or np.inf for c in self.criteria])
        points = StepGrid.of(c.measurand for c in self.criteria).points_per_turn
        # What (6.27), the step to the next point, makes of each line.
        self._step = np.expm1(2j * np.pi * np.array([o / points % 1 for o in orders], float)).astype(np.complex64)
        self._peaks, self._step_peaks = self._peaks_for(typical)
        self._sides = Sides(orders, typical)

    def _peaks_for(self, typical: Floats) -> tuple[Peaks, Peaks]:
        return Peaks(self._orders, typical), Peaks(self._orders, typical * np.abs(self._step), STEP_SLACK)

    def focused(self, typical: Floats) -> "Grader":
        """The same, with its peaks sought on grids that suit other amplitudes."""
        other = copy(self)
        other._peaks, other._step_peaks = self._peaks_for(typical)
        return other

    @cached_property
    def _step_sides(self) -> Sides:
        return Sides(self._orders, self._typical * np.abs(self._step))

    def values(self, lines: Complexes) -> Floats:
        """A row for each criterion and a column for each assembly, in radians or per cent."""
        amplitudes, steps = np.abs(lines), lines * self._step
        above, below, _ = self._sides(lines)
        found = {
            "kinematic_error": np.add(*self._peaks(lines)),
            "mean_error": above + below,
            "standard_deviation": np.sqrt(np.einsum("ij,ij->i", amplitudes, amplitudes) / 2),
            "asymmetry": 100 * np.abs(above - below) / np.maximum(np.maximum(above, below), 1e-300),
            "local_error": np.maximum(*self._step_peaks(steps)),
        }
        column = {order: n for n, order in enumerate(self._orders)}

        def row(criterion: Requirement) -> Floats:
            if criterion.measurand.line:
                order = criterion.measurand.line.order
                return np.asarray(amplitudes[:, column[order]] if order in column else np.zeros(len(lines)))
            return (
                self._step_sides(steps)[2]
                if criterion.measurand.id == "mean_local_error"
                else np.asarray(found[criterion.measurand.id])
            )

        return np.array([row(criterion) for criterion in self.criteria], float)

    def usage(self, values: Floats) -> Floats:
        """Each value as a share of its limit. It conforms up to 1."""
        return np.asarray(values / (self.limits[:, None] * (1 + EQUAL_WITHIN)))

    def grades(self, values: Floats) -> NDArray[np.intp]:
        """Each assembly's place in ``basis.grades``. One past the end is coarser than every grade."""
        places = np.zeros(values.shape[1], np.intp)
        for criterion, row in zip(self.criteria, values, strict=True):
            if criterion.sets_grade:
                limits = [(criterion.by_grade[grade].upper or 0) * (1 + EQUAL_WITHIN) for grade in self.basis.grades]
                np.maximum(places, np.searchsorted(limits, row), out=places)
        return places

    def grade_at(self, place: int) -> int | None:
        return self.basis.grades[place] if place < len(self.basis.grades) else None
