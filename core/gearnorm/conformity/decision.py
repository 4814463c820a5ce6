"""Decision rules (ILAC-G8:09/2019): a value, its limit and its uncertainty give a verdict."""

import math
from dataclasses import dataclass
from typing import Literal

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.option_names import Option
from gearnorm.conformity.indicator import IndicatorVerdict
from gearnorm.conformity.standards.requirement import Limit
from gearnorm.measure.evidence import Estimate

COVERAGE_FACTOR = 2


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
            raise InputError(
                "the simple rule has no guard band. Leave it out, or give {guard_band}.",
                guard_band=Option("guard_band", "0"),
            )
        if name == "simple" or not (name or uncertainty_known or guard_band is not None):
            return cls()
        if not uncertainty_known:
            raise InputError(
                "the guarded rule needs an uncertainty. Give {uncertainty}, or {rule}.",
                uncertainty=Option("uncertainty", "4arcsec"),
                rule=Option("rule", "simple"),
            )
        return cls("guarded", 1 if guard_band is None else guard_band)

    def verdict(self, estimate: Estimate, limit: Limit, uncertainty: float | None) -> IndicatorVerdict:
        """What was not measured never passes, and a bound decides only on the side that it proves.

        With w the guard band, and an upper limit (a lower limit mirrors it, and a range has both):

        | the value lies  | exact            | at least         | at most      |
        |-----------------|------------------|------------------|--------------|
        | up to limit − w | pass             | not assessed     | pass         |
        | up to the limit | conditional pass | not assessed     | not assessed |
        | up to limit + w | conditional fail | conditional fail | not assessed |
        | beyond          | fail             | fail             | not assessed |
        """
        value = estimate.value
        if value is None or estimate.unsure or not math.isfinite(value):
            return "not_assessed"
        verdict = _verdict_of_exact(value, limit, self.guard_band * (uncertainty or 0))
        if estimate.bound is None:
            return verdict

        if estimate.bound == "at_least":
            can_pass = limit.upper is None
            can_fail = limit.upper is not None and value > limit.upper
        else:
            can_pass = limit.lower is None
            can_fail = limit.lower is not None and value <= limit.lower
        if verdict == "pass" and can_pass:
            return verdict
        if verdict in ("conditional_fail", "fail") and can_fail:
            return verdict
        return "not_assessed"


def _verdict_of_exact(value: float, limit: Limit, band: float) -> IndicatorVerdict:
    if limit.holds(value, band):
        return "pass"
    if limit.holds(value):
        return "conditional_pass"
    if limit.holds(value, -band):
        return "conditional_fail"
    return "fail"


def probability_of_conformity(value: float, limit: Limit, uncertainty: float) -> float:
    """The share of a normal distribution about the value that lies within the limits (JCGM 106, 7.3 and 7.4).

    >>> round(probability_of_conformity(57, Limit(60), 4), 4)
    0.9332
    """
    if uncertainty == 0:
        return float(limit.holds(value))
    ends = -math.inf if limit.lower is None else limit.lower, math.inf if limit.upper is None else limit.upper
    below, above = (math.erfc((value - end) * COVERAGE_FACTOR / uncertainty / math.sqrt(2)) / 2 for end in ends)
    return above - below
