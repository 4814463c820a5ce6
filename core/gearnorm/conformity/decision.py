"""Decision rules (ILAC-G8:09/2019): a value, its limit and its uncertainty give a verdict."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

from gearnorm.base.errors import InputError, quoted
from gearnorm.conformity.result import IndicatorVerdict
from gearnorm.conformity.uncertainty import COVERAGE_FACTOR
from gearnorm.measure.kinematic.findings import Finding
from gearnorm.norm.criteria import Limit, within


@dataclass(frozen=True)
class Rule:
    """`guard_band` is w as a multiple of the expanded uncertainty U; it is 0 under the simple rule."""

    name: Literal["simple", "guarded"] = "simple"
    guard_band: float = 0

    @classmethod
    def chosen(cls, name: str | None, guard_band: float | None, uncertainty_known: bool) -> "Rule":
        if name not in (None, "simple", "guarded"):
            raise InputError(f"there is no rule {quoted(name)}. Choose simple or guarded.")
        if name == "simple" and guard_band:
            raise InputError("the simple rule has no guard band. Leave it out, or give --guard-band 0.")
        if name == "simple" or not (name or uncertainty_known or guard_band is not None):
            return cls()
        if not uncertainty_known:
            raise InputError("the guarded rule needs an uncertainty. Give --uncertainty 4arcsec, or --rule simple.")
        return cls("guarded", 1 if guard_band is None else guard_band)

    def verdict(self, finding: Finding, limit: Limit, uncertainty: float | None) -> IndicatorVerdict:
        """What was not measured never passes, and a bound decides only on the side that it proves."""
        value, band = finding.value, self.guard_band * (uncertainty or 0)
        if value is None or finding.unsure:
            return "not_assessed"

        def inside(margin: float) -> bool:
            above_least = limit.lower is None or within(limit.lower + margin, value)
            return above_least and within(value + margin, limit.value)

        if inside(band):
            return "not_assessed" if finding.bound == "at_least" else "pass"
        if finding.bound == "at_most" or (finding.bound == "at_least" and inside(0)):
            return "not_assessed"
        return "conditional_pass" if inside(0) else "conditional_fail" if inside(-band) else "fail"


def probability_of_conformity(value: float, limit: Limit, uncertainty: float) -> float:
    """The share of a normal distribution about the value that lies within the limits (JCGM 106, 7.3 and 7.4).

    >>> round(probability_of_conformity(57, Limit(60, "", ""), 4), 4)
    0.9332
    """
    least = -math.inf if limit.lower is None else limit.lower
    if uncertainty == 0:
        return float(least <= value and within(value, limit.value))
    truth = NormalDist(value, uncertainty / COVERAGE_FACTOR)
    return truth.cdf(limit.value) - truth.cdf(least)
