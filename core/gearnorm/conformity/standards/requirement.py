"""What a standard asks of one measurand."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import MICROMETRES, Figure
from gearnorm.measure.measurand import Measurand

# Unit conversions differ in the last bits; a value typed as equal to its limit must still conform.
EQUAL_WITHIN = 1e-9


def within(value: Any, limit: Any) -> Any:
    """Whether a value, or each of an array, is no more than the limit."""
    return value <= limit + abs(limit) * EQUAL_WITHIN


@dataclass(frozen=True)
class Limit:
    """An upper limit, a lower one or both, in the measurand's base unit. `working` shows how it comes about.

    A page shows the figure in the `unit` that its limit was stated in. A limit that is `stated` was typed as a
    figure, and not worked out by a standard's rules.
    """

    upper: float | None = None
    clause: str = ""
    working: str = ""
    extrapolated: bool = False
    lower: float | None = None
    unit: str | None = None
    stated: bool = False

    def holds(self, value: Any, margin: float = 0) -> Any:
        """Whether a value, or each of an array, lies inside, by this margin at least."""
        under_most = within(value + margin, math.inf if self.upper is None else self.upper)
        return under_most if self.lower is None else under_most & within(self.lower + margin, value)

    def is_over(self, value: float, margin: float = 0) -> bool:
        """Whether a value lies above the upper limit less this margin."""
        return self.upper is not None and not within(value + margin, self.upper)

    def is_under(self, value: float, margin: float = 0) -> bool:
        """Whether a value lies below the lower limit plus this margin."""
        if self.lower is None:
            return False
        return value == -math.inf or not within(self.lower + margin, value)

    def times(self, factor: float) -> "Limit":
        return replace(self, upper=self.upper and self.upper * factor, lower=self.lower and self.lower * factor)

    def is_looser_than(self, other: "Limit") -> bool:
        higher = other.upper is not None and (self.upper is None or not within(self.upper, other.upper))
        return higher or (other.lower is not None and (self.lower is None or not within(other.lower, self.lower)))


@dataclass(frozen=True)
class Requirement:
    """`limit` is what this unit must meet, and `by_grade` holds the limit of each grade, the finest first.

    `grade_scale`, a base grade and the step between grades, gives unrounded grades. An `advisory` requirement never
    decides, and one that is not `grading` does not enter the grade reached. `lacks` says why there can be no limit;
    if the requirement is `binding` all the same, the unit cannot pass. One that is `on_request` applies only where a
    test shows it. A single check may pass without it on the forms of evidence that are `excused`. With
    `only_test`, no other test of a plan than the one at that place answers it. One that holds only
    `if_tested` is named as not tested where no test speaks of it, and the unit may pass all the same.
    """

    measurand: Measurand
    limit: Limit | None = None
    by_grade: Mapping[int, Limit] = field(default_factory=dict)
    grade_required: int | None = None
    group: str | None = None
    grade_scale: tuple[int, float] | None = None
    advisory: bool = False
    grading: bool = True
    lacks: str | None = None
    binding: bool = False
    on_request: bool = False
    excused: tuple[str, ...] = ()
    only_test: int | None = None
    if_tested: bool = False

    @property
    def clause(self) -> str | None:
        clauses = {limit.clause: None for limit in ([self.limit] if self.limit else self.by_grade.values())}
        return next(iter(clauses)) if len(clauses) == 1 else None

    @property
    def sets_grade(self) -> bool:
        return bool(self.by_grade and self.grading)

    def stated_unit(self, to_shown: Callable[[float | None], float | None]) -> tuple[str | None, float | None]:
        """The unit that its limit was written in, and how many of that make one of the unit that `to_shown` gives.

        There is none for a limit that was worked out, or whose scale has another zero, as °F has beside °C.
        """
        limit = self.limit or next(iter(self.by_grade.values()), None)
        if limit is None or limit.unit is None:
            return None, None
        try:
            zero, one = (self.measurand.size(Figure(number, limit.unit)) for number in (0, 1))
        except InputError:
            return None, None
        size = to_shown(one)
        return (limit.unit, 1 / size) if size and not zero else (None, None)

    def grade_of(self, value: float) -> int | None:
        """The finest grade whose limit the value meets."""
        for grade, limit in self.by_grade.items():
            if limit.holds(value):
                return grade
        return None

    def equivalent_grade(self, value: float) -> float | None:
        """The unrounded grade, which goes on beyond both ends of the scale."""
        if not (self.by_grade and self.grade_scale) or value <= 0:
            return None
        base, step = self.grade_scale
        # The base grade may not exist at this size.
        grade = base if base in self.by_grade else min(self.by_grade, key=lambda grade: abs(grade - base))
        return grade + math.log(value / (self.by_grade[grade].upper or 1), step)

    def scaled(self, factor: float) -> "Requirement":
        """With every limit at this share. The least of a range is a guaranteed figure, and stays."""

        def share(limit: Limit) -> Limit:
            working = say("{working}; × {scale:g}", working=limit.working, scale=factor)
            scaled = replace(limit.times(factor), working=working)
            return scaled if limit.upper is None else replace(scaled, lower=limit.lower)

        by_grade = {grade: share(limit) for grade, limit in self.by_grade.items()}
        return replace(self, limit=self.limit and share(self.limit), by_grade=by_grade)

    def as_angle(self) -> "Requirement":
        """A gap's requirement for a value that was measured as an angle."""
        scale = self.measurand.radians_per_um
        if self.measurand.dimension != "length" or not (scale and self.measurand.gap):
            return self
        return self._in_dimension("angle", scale)

    def for_axis(self, is_linear: bool) -> "Requirement":
        """The requirement on a figure that is a length of a linear axis, and an angle of a rotary one."""
        measurand = self.measurand
        if is_linear == (measurand.dimension == "length"):
            return self
        limits = [limit for limit in (self.limit, *self.by_grade.values()) if limit]
        if not is_linear:
            raise InputError(f"the limit of {measurand.title} is a length, but the axis turns. Give it as an angle.")
        if any(limit.unit not in MICROMETRES for limit in limits):
            raise InputError(f"the limit of {measurand.title} is an angle, but the axis is linear. Give it in um.")
        # On a drive, a length was taken for an arc.
        return self._in_dimension("length", 1 / (measurand.radians_per_um or 1))

    def _in_dimension(self, dimension: str, factor: float) -> "Requirement":
        by_grade = {grade: limit.times(factor) for grade, limit in self.by_grade.items()}
        measurand = replace(self.measurand, dimension=dimension)
        return replace(self, measurand=measurand, limit=self.limit and self.limit.times(factor), by_grade=by_grade)
