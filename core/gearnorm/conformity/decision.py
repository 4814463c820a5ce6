"""Decision rules (ILAC-G8:09/2019): a value's interval, its limit and its uncertainty give a verdict."""

import math
from dataclasses import dataclass
from typing import Literal

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.option_names import Option
from gearnorm.conformity.indicator import IndicatorVerdict
from gearnorm.conformity.standards.requirement import Limit
from gearnorm.measure.evidence import End, Interval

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
                uncertainty=Option("uncertainty", "FIGURE"),
                rule=Option("rule", "simple"),
            )
        return cls("guarded", 1 if guard_band is None else guard_band)

    def verdict(self, value: float, interval: Interval, limit: Limit, uncertainty: float | None) -> IndicatorVerdict:
        """A pass needs the whole interval inside the limit, and a fail needs it outside.

        With w the guard band, and an upper limit L (a lower limit mirrors it, and a range has both):

        | where                                     | verdict          |
        |-------------------------------------------|------------------|
        | most ≤ L − w                              | pass             |
        | least > L + w                             | fail             |
        | L − w < value ≤ L, and most is finite     | conditional pass |
        | L < value ≤ L + w, and least is finite    | conditional fail |
        | anywhere else                             | not assessed     |
        """
        band = self.guard_band * (uncertainty or 0)
        of_the_value = _verdict_of_exact(value, limit, band)
        end = deciding_end(value, interval, limit).value
        if of_the_value in ("conditional_pass", "conditional_fail"):
            return of_the_value if math.isfinite(end) else "not_assessed"
        if of_the_value == "pass":
            stands = not (limit.is_over(end, band) or limit.is_under(end, band))
        elif limit.is_under(value):
            stands = limit.is_under(end, -band)
        else:
            stands = limit.is_over(end, -band)
        return of_the_value if stands else "not_assessed"


def deciding_end(value: float, interval: Interval, limit: Limit) -> End:
    """The end that speaks most against the value: that nearest to failing if it conforms, and else to passing."""
    if limit.is_over(value):
        return interval.least
    if limit.is_under(value):
        return interval.most
    if limit.lower is None:
        return interval.most
    if limit.upper is None:
        return interval.least
    room_above, room_below = limit.upper - interval.most.value, interval.least.value - limit.lower
    return interval.most if room_above <= room_below else interval.least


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
