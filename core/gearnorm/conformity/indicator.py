"""One requirement with its value and verdict. The fields are the JSON's keys."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

from gearnorm.base.models import Model, Prose
from gearnorm.base.units import conversion, tidy
from gearnorm.measure.measurand import KINEMATIC

Verdict = Literal["pass", "fail", "undecided"]
IndicatorVerdict = Literal["pass", "fail", "conditional_pass", "conditional_fail", "not_assessed", "advisory"]

EXIT_CODES = {None: 0, "pass": 0, "fail": 1, "undecided": 3}
_SIZES = "value least most limit lower_limit margin uncertainty standard_error before after"
_STATISTICS = "mean standard_deviation minimum maximum trend"


def restated(record: Mapping[str, Any], unit: str | None, factor: float | None = None) -> dict[str, Any]:
    """The changes that put a record into another unit, of which `factor` make one of its own. None if they cannot."""
    factor = factor or conversion(record["unit"], unit)
    if not (unit and factor):
        return {}
    sizes = filter(record.get, f"{_SIZES} {_STATISTICS}".split())
    return {key: tidy(record[key] * factor) for key in sizes} | {"unit": unit}


class Indicator(Model):
    """`required` says that the unit cannot pass without it. With `bound`, the value is only a bound.

    `limit` is the upper limit. `test` is the kind of test that its measurand belongs to. By the record, the truth lies
    between `least` and `most`, each of which is None where nothing establishes it. `grade` is that of the value, and
    `grade_established` the finest that holds for all of that interval. Its limit was written in `stated_unit`, of which
    `stated_factor` make one `unit`.
    """

    id: str
    title: Prose
    order: int | float | None = None
    value: float | None = None
    limit: float | None = None
    lower_limit: float | None = None
    unit: str
    grade: int | None = None
    grade_required: int | None = None
    grade_equivalent: float | None = None
    verdict: IndicatorVerdict | None = None
    margin: float | None = None
    uncertainty: float | None = None
    probability: float | None = None
    clause: Prose | None = None
    cause: Prose | None = None
    group: str | None = None
    graded: bool = False
    required: bool = False
    extrapolated: bool = False
    bound: Literal["at_least", "at_most"] | None = None
    reason: Prose | None = None
    direction: str | None = None
    standard_error: float | None = None
    working: Prose | None = None
    test: str = KINEMATIC
    standard: str | None = None
    advisory: bool = False
    stated_unit: str | None = None
    least: float | None = None
    most: float | None = None
    grade_established: int | None = None
    definition: Prose | None = None
    stated_factor: float | None = None

    def as_stated(self) -> Self:
        """As people are shown it: in the unit that its limit was written in."""
        if self.stated_unit in (None, self.unit):
            return self
        return self.model_copy(update=restated(vars(self), self.stated_unit, self.stated_factor))

    @property
    def limited(self) -> bool:
        return self.limit is not None or self.lower_limit is not None

    @property
    def shown(self) -> bool:
        return self.value is not None and self.verdict != "not_assessed"

    @property
    def share_of_limit(self) -> float | None:
        """How much of its tolerance the value takes. Over 1 is outside, on either side."""
        if self.value is None or not (self.limit or self.lower_limit):
            return None
        of_upper = self.value / self.limit if self.limit else 0
        if not self.lower_limit:
            return max(of_upper, 0)
        of_lower = self.lower_limit / self.value if self.value else math.inf
        return max(of_upper, of_lower)


def coarsest(indicators: Iterable[Indicator]) -> int | None:
    """The grade of a set of indicators; None if one is coarser than every grade, or none was graded."""
    grades = [indicator.grade for indicator in indicators if indicator.graded]
    return None if None in grades else max((grade for grade in grades if grade is not None), default=None)
