"""The joint fit of one direction's lines, named and unnamed, and its mixed model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.analyse.line_estimates import LineModel, estimate_lines
from gearnorm.measure.kinematic.analyse.line_selection import select_lines
from gearnorm.measure.kinematic.analyse.nicks import find_nicks
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.events import Nick
from gearnorm.measure.kinematic.findings import FoundLine, Name
from gearnorm.measure.kinematic.prepare.first_fit import FirstFit
from gearnorm.signal.coverage import WHOLE
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.harmonic_fit import HarmonicFit
from gearnorm.signal.line_search.search import find_lines
from gearnorm.signal.mixed_model.band import SHORT
from gearnorm.signal.mixed_model.posterior import solve_mixed_model

# A searched line that the model does not need, and that is this near a shaft's harmonic in cycles, is that harmonic.
HARMONIC_WITHIN = 0.15
# A residual that is white in its spectrum may still hold a pulse, if one point is this many deviations out.
OUTLIER_FROM = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class LineAnalysis:
    """`values` has an estimate for each slot. `unresolved` lines were fitted, but cannot be told from their neighbours.

    `slope` is the straight line that was fitted with the lines, and `drift` the one that the mixed model sees, each in
    one turn. `hidden_line` is the amplitude that an unresolved low line may have.
    """

    values: dict[Name, Estimate]
    lines: list[FoundLine]
    unresolved: list[FoundLine]
    nicks: list[Nick]
    slope: float
    drift: float
    slow_noise: ErrorSpectrum
    hidden_line: float


def analyse_lines(first: FirstFit, context: Context, *, detrend: bool, rounding: float) -> LineAnalysis:
    """Add the unnamed lines to the first fit, solve the mixed model, and give each line its value and interval.

    With `detrend`, the values are those of a fit with a straight line. `rounding` is the deviation that the file's
    digits add to the error.
    """
    raw_range = float(np.ptp(first.error))
    # A nick has a comb of weak lines, so it is taken out before the search for unnamed ones.
    nicks = []
    if not first.leaves_only_noise or _has_outlier(first.fit.residual):
        nicks = find_nicks(first.turns, first.fit.residual, context.drive.shafts, raw_range)
    if nicks:
        pulses = np.sum([nick.error for nick in nicks], axis=0)
        named_fit = first.fit.with_values(first.error - pulses)
        full_fit = named_fit.with_lines(find_lines(named_fit, first.highest_order))
    else:
        named_fit = first.fit
        full_fit = first.with_unnamed_lines

    model = _solve(full_fit, first, context, detrend, rounding)
    # In part of a turn nothing repeats, so there is no telling a line from roughness.
    if first.coverage.whole_turns:
        confirmed = _confirmed_orders(model, first, context.shaft_orders)
        if not np.array_equal(confirmed, model.fit.orders[len(model.named) :]):
            model = _solve(named_fit.with_lines(confirmed), first, context, detrend, rounding)

    of_nicks = np.zeros((model.fit.orders.size, 2))
    if nicks:
        # The nicks' own share of each line belongs to the drive, and goes back in.
        of_nicks = model.fit.with_values(pulses).with_trend(False).pairs
    elif not first.leaves_only_noise:
        # The unnamed lines may have masked one.
        nicks = find_nicks(first.turns, model.fit.residual, context.drive.shafts, raw_range)

    plain = model.fit.with_trend(detrend)
    estimates = estimate_lines(model, plain, of_nicks, first, context.slots)
    slow_terms = model.posterior.slow_terms
    return LineAnalysis(
        values=estimates.values,
        lines=estimates.lines,
        unresolved=estimates.unresolved,
        nicks=nicks,
        slope=_slope(plain, first, slow_terms.drift),
        drift=slow_terms.drift / plain.span,
        slow_noise=slow_terms.noise,
        hidden_line=slow_terms.hidden_line,
    )


def _slope(plain: HarmonicFit, first: FirstFit, gap: float) -> float:
    """Of the straight line that is to be removed. `gap` is what the mixed model finds between the record's ends.

    In little more than a turn, a fitted line would take a share of the unnamed harmonics, and only that gap shows it.
    In less, a line with under a cycle cannot be told from a straight one, and takes no share of it.
    """
    if not first.coverage.whole_turns:
        return plain.with_only(np.flatnonzero(plain.orders * first.coverage.turns >= WHOLE)).slope
    return gap / plain.span if first.coverage.turns < SHORT else plain.slope


def _has_outlier(residual: Array) -> bool:
    return bool(np.abs(residual).max() >= OUTLIER_FROM * residual.std())


def _solve(full_fit: HarmonicFit, first: FirstFit, context: Context, detrend: bool, rounding: float) -> LineModel:
    """Choose among the lines of `full_fit`, whose named ones come first, and solve the mixed model of those."""
    slot_indices = [index for index, line in enumerate(first.lines) if line.order in context.slots]
    kept = select_lines(full_fit.with_trend(detrend), slot_indices, len(first.lines))
    kept_named = [index for index in kept if index < len(first.lines)]
    fit = full_fit.with_only(kept)
    # Averaging the points in groups has averaged their rounding too.
    recorded_points = first.coverage.points_per_turn * first.coverage.turns
    posterior = solve_mixed_model(
        fit,
        named=len(kept_named),
        wanted=[kept_named.index(index) for index in slot_indices],
        omitted=np.delete(first.orders, kept_named),
        shafts=context.shaft_orders,
        rounding=rounding * math.sqrt(min(fit.points / recorded_points, 1)),
        detrend=detrend,
    )
    return LineModel([first.lines[index] for index in kept_named], fit, posterior)


def _confirmed_orders(model: LineModel, first: FirstFit, shafts: Sequence[float]) -> Array:
    """The searched orders that are significant. Any other becomes the shaft's harmonic beside it, or is dropped."""
    turns = first.coverage.turns
    searched = slice(len(model.named), None)
    confirmed: list[float] = []
    for order, is_significant in zip(model.fit.orders[searched], model.posterior.is_significant[searched], strict=True):
        if is_significant:
            confirmed.append(order)
            continue
        nearest = (shaft * round(order / shaft) for shaft in shafts if shaft * turns > WHOLE)
        harmonic = next((one for one in nearest if abs(one - order) * turns < HARMONIC_WITHIN), 0)
        if harmonic and all(abs(harmonic - other) > 1e-6 for other in (*first.orders, *confirmed)):
            confirmed.append(harmonic)
    return np.array(confirmed, dtype=float)
