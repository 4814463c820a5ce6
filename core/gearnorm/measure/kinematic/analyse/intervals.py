"""The terms that a record leaves open in a figure, added up into one interval that names the largest and its cure.

An estimate's interval is two doubts: the first says how far above the value the truth may lie, and the second how far
below.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate

# What the stand adds is worth a note from this share of F.
NOTED_FROM = 0.02

NOISE = say("the record is too noisy for a verdict so near the limit; record more turns or more points")
SLOW_NOISE = say("slow noise, or a line too close to resolve, may be part of it; record more turns, two at least")
ROUGHNESS = say("the curve is too rough to tell it from its neighbours so finely; it needs more turns")
DRIFT = say(
    "the verdict would change without the stand's drift; let the stand settle, or remove it with {detrend}",
    detrend=Option("detrend", True),
)


def add_terms(estimate: Estimate, terms: Sequence[Doubt]) -> Estimate:
    """Widen the interval by the sum of these terms. Each side takes the reason of its largest term."""
    every = [*estimate.doubts, *terms]
    largest_above = max(every, key=lambda term: term.more)
    largest_below = max(every, key=lambda term: term.less or 0)
    above = Doubt(more=sum(term.more for term in every), less=0, reason=largest_above.reason)
    below = Doubt(more=0, less=sum(term.less or 0 for term in every), reason=largest_below.reason)
    return replace(estimate, doubts=[above, below])


def add_bounded_term(estimate: Estimate, term: Doubt) -> Estimate:
    """A term that is only bounded also adds to the standard error, as if it were spread evenly (GUM 4.3.7)."""
    if estimate.value is None:
        return estimate
    half_width = min(term.more, term.less or 0)
    if half_width == math.inf:
        return add_terms(estimate, [term])
    standard_error = math.hypot(estimate.standard_error or 0, half_width / math.sqrt(3))
    return add_terms(replace(estimate, standard_error=standard_error), [term])


def worst_of(estimates: Sequence[Estimate]) -> Estimate:
    """The largest, with the interval of the largest truth. So a pass must hold for them all, and a fail for any one."""
    shown = [(one.value, one) for one in estimates if one.value is not None]
    if not shown:
        return estimates[0]
    largest, worst = max(shown, key=lambda pair: pair[0])
    if len(shown) == 1:
        return worst
    above, below = [], []
    for value, estimate in shown:
        if estimate.doubts:
            shortfall = largest - value
            above += [Doubt(more=doubt.more - shortfall, less=0, reason=doubt.reason) for doubt in estimate.doubts]
            lower = estimate.doubts[-1]
            below.append(Doubt(more=0, less=shortfall + (lower.less or 0), reason=lower.reason))
    if not below:
        return worst
    highest_top = max(above, key=lambda doubt: doubt.more)
    highest_bottom = min(below, key=lambda doubt: doubt.less or 0)
    return replace(worst, doubts=[highest_top, highest_bottom])
