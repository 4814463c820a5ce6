"""Grade many assemblies at once, by the requirements and the comparison that the judge uses."""

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm.conformity.standards.scheme import Specification
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.predict.chain import Complexes
from gearnorm.predict.criteria import Criterion
from gearnorm.predict.extremes import Peaks, Sides
from gearnorm.predict.model import Floats
from gearnorm.predict.sampling import Figures

# The local error is taken from the worst start, which already adds some per cent, so a coarser grid will do.
STEP_SLACK = 0.02


class Grader:
    """For lines at these `orders`. `typical` amplitudes only steer the grids.

    Values are those of a record so long that it holds the curve's whole period, begun at the worst angle.
    """

    def __init__(
        self, basis: Specification, criteria: Sequence[Criterion], orders: Sequence[Fraction], typical: Floats
    ) -> None:
        self.basis, self.criteria, self._orders, self._typical = basis, criteria, orders, typical
        self.uppers = np.array([(c.limit and c.limit.upper) or np.inf for c in criteria])
        self.lowers = np.array([(c.limit and c.limit.lower) or 0 for c in criteria], float)
        self.limits = np.where(np.isinf(self.uppers) & (self.lowers > 0), self.lowers, self.uppers)
        self.step = Fraction(1, StepGrid.of(c.measurand for c in criteria).points_per_turn)
        # What (6.27), the step to the next point, makes of each line.
        self._step = np.expm1(2j * np.pi * np.array([o * self.step % 1 for o in orders], float)).astype(np.complex64)
        self._peaks, self._step_peaks = self._peaks_for(typical)
        self._sides = Sides(orders, typical)
        figures = (criterion.figure for criterion in criteria)
        self.exempt = {name: name[1] for name in figures if isinstance(name, tuple) and name[0] == ANY_ORDER}

    @property
    def asked(self) -> bool:
        """Whether any limit is in the yield."""
        return any(criterion.limit and criterion.shown for criterion in self.criteria)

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

    def values(self, lines: Complexes, solved: Figures | None = None) -> Floats:
        """A row for each criterion and a column for each assembly. `solved` adds the solver's stages."""
        solved, amplitudes, steps = solved or {}, np.abs(lines), lines * self._step
        above, below = (solved["above"], solved["below"]) if "above" in solved else self._sides(lines)[:2]
        rise, fall = self._step_peaks(steps)
        found: Figures = {
            "kinematic_error": np.add(*self._peaks(lines)) + solved.get("range", 0),
            "mean_error": above + below,
            "standard_deviation": np.sqrt(np.einsum("ij,ij->i", amplitudes, amplitudes) / 2),
            "asymmetry": 100 * np.abs(above - below) / np.maximum(np.maximum(above, below), 1e-30),
            "local_error": np.maximum(rise + solved.get("rise", 0), fall + solved.get("fall", 0)),
        } | solved
        column = {order: n for n, order in enumerate(self._orders)}

        def row(figure: Any) -> Any:
            if figure in column:
                return (
                    np.abs(lines[:, column[figure]] + solved[figure])
                    if figure in solved
                    else amplitudes[:, column[figure]]
                )
            if figure in found:
                return np.abs(found[figure])
            if figure in self.exempt:
                return amplitudes[:, [order not in self.exempt[figure] for order in column]].max(axis=1, initial=0)
            return self._step_sides(steps)[2] if figure == "mean_local_error" else np.zeros(len(lines))

        return np.array([row(criterion.figure) for criterion in self.criteria], float)

    def conforms(self, values: Floats) -> NDArray[np.bool_]:
        """By criterion and assembly."""
        rows = zip(self.criteria, values, strict=True)
        return np.array([c.limit.holds(row) if c.limit else np.ones(row.size, bool) for c, row in rows])

    def usage(self, values: Floats) -> Floats:
        """Each value as a share of its limit, to steer a search. It is over 1 where the value does not conform."""
        usage: Floats = values / self.uppers[:, None]
        return np.maximum(usage, self.lowers[:, None] / np.maximum(values, 1e-12)) if self.lowers.any() else usage

    def grades(self, values: Floats) -> NDArray[np.intp]:
        """Each assembly's place in ``basis.grades``. One past the end is coarser than every grade."""
        grades, places = self.basis.grades, np.zeros(values.shape[1], np.intp)
        for requirement, row in zip((criterion.requirement for criterion in self.criteria), values, strict=True):
            if requirement.sets_grade:
                met = np.array([limit.holds(row) for limit in requirement.by_grade.values()]).sum(
                    axis=0, dtype=np.uint8
                )
                # An assembly that meets a grade meets the coarser ones too.
                by_count = np.array([len(grades), *map(grades.index, reversed(list(requirement.by_grade)))])
                np.maximum(places, by_count.take(met), out=places)
        return places

    def grade_at(self, place: int) -> int | None:
        return self.basis.grades[place] if place < len(self.basis.grades) else None
