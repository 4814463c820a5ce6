"""The terms that a record leaves open in a figure, added up into one interval that names the largest and its cure."""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate

# What the stand adds is worth a note from this share of F.
NOTED_FROM = 0.02

NOISE = say("the record is too noisy for a verdict so near the limit; record more turns or more points")
SLOW_NOISE = say("slow noise, or a line too close to resolve, may be part of it; record more turns, two at least")
ROUGHNESS = say("the curve is too rough to tell it from its neighbours so finely; it needs more turns")
DRIFT = say("the verdict would change without the stand's drift; let the stand settle, or remove it with --detrend")


def with_terms(estimate: Estimate, terms: Sequence[Doubt]) -> Estimate:
    """An estimate's doubts are one above it and one below. Each grows by these terms."""
    every = [*estimate.doubts, *terms]
    more, less = [one.more for one in every], [one.less or 0 for one in every]
    above, below = every[more.index(max(more))], every[less.index(max(less))]
    return replace(estimate, doubts=[Doubt(sum(more), above.reason, 0), Doubt(0, below.reason, sum(less))])


def with_bound(estimate: Estimate, term: Doubt) -> Estimate:
    """A term that is only bounded is taken to be spread evenly between its bounds (GUM 4.3.7)."""
    error = math.hypot(estimate.standard_error or 0, min(term.more, term.less or 0) / math.sqrt(3))
    return estimate if estimate.value is None else with_terms(replace(estimate, standard_error=error), [term])


def worst_of(estimates: Sequence[Estimate]) -> Estimate:
    """The largest. A pass must hold for them all, and a fail for any one."""
    shown = [(one.value, one) for one in estimates if one.value is not None]
    if len(shown) < 2:
        return shown[0][1] if shown else estimates[0]
    value, worst = max(shown, key=lambda pair: pair[0])
    above = [Doubt(own + doubt.more - value, doubt.reason, 0) for own, one in shown for doubt in one.doubts]
    below = [
        Doubt(0, one.doubts[-1].reason, value - own + (one.doubts[-1].less or 0)) for own, one in shown if one.doubts
    ]
    if not below:
        return worst
    return replace(worst, doubts=[max(above, key=lambda one: one.more), min(below, key=lambda one: one.less or 0)])
