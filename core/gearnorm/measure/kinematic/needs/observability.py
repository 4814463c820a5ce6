"""What F and the other figures of a curve need: each main line of the drive must be observable at the angles read.

A main line is one that the type of drive gives a slot. A sparse record is enough if those lines can all be recovered.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.needs.planning import MAX_INFLATION, points_for_main_lines
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.harmonic_fit import fit_harmonics
from gearnorm.signal.line_search.peaks import distance_to_nearest
from gearnorm.signal.lines import Lines
from gearnorm.signal.observability import are_surely_observable, hiding_factors

# An unnamed line within this many cycles of where a named line folds to is that line's alias.
ALIAS_WITHIN = 1
# A line under this share of the curve's deviation moves no figure, whichever its order.
MATTERS_FROM = 0.02


@dataclass(frozen=True, eq=False)
class Observed:
    """The `lines` that the curve is rebuilt from, and the `doubt` if a main line may hide between the points.

    The points fit a line beyond two a cycle and its alias alike. So a pass must also hold for each of the `rivals`,
    which are other sets of lines.
    """

    lines: Lines
    doubt: Doubt | None = None
    rivals: Sequence[Lines] = ()


def observe_main_lines(turns: Array, error: Array, coverage: Coverage, fitted: Lines, context: Context) -> Observed:
    """The `fitted` lines reach only to two points a cycle. Faster main lines are added, if they can be recovered."""
    named = np.array([float(line.order) for line in context.lines])
    if are_surely_observable(turns, named):
        return Observed(fitted)

    points = coverage.points_per_turn
    main = np.array(context.main_orders)
    is_unnamed = ~np.isin(fitted.orders, named)
    needed = np.union1d(main, fitted.orders[~is_unnamed])
    can_hide = np.isin(needed, main) & (hiding_factors(turns, needed) > MAX_INFLATION)
    if can_hide.any():
        reason = say(
            "order {order:.5g} of the drive can hide between the record's {points:.0f} points a turn; "
            "record {needed} evenly spaced points a turn or more",
            order=needed[can_hide].max(),
            points=points,
            needed=points_for_main_lines(context.drive),
        )
        return Observed(fitted, Doubt(more=math.inf, less=0, reason=reason))

    def recovered(fast: Array) -> Lines:
        folded = np.abs(fast - points * np.rint(fast / points))
        is_alias = is_unnamed & (distance_to_nearest(fitted.orders, folded) * coverage.turns < ALIAS_WITHIN)
        return fit_harmonics(turns, error, np.concatenate([fitted.orders[~is_alias], fast])).lines

    def has_any(lines: Lines, orders: Array) -> bool:
        return bool((lines.amplitudes[np.isin(lines.orders, orders)] > MATTERS_FROM * error.std()).any())

    fast_main = main[main >= points / 2]
    best = recovered(fast_main) if fast_main.size else fitted
    rivals = [fitted] if has_any(best, fast_main) else []
    # A lesser line is a rival, unless it folds on to another.
    with_lesser = np.union1d(needed, named[named >= points / 2])
    is_observable = hiding_factors(turns, with_lesser) <= MAX_INFLATION
    fast_lesser = np.setdiff1d(with_lesser[is_observable], needed)
    if fast_lesser.size and has_any(with_fast := recovered(np.union1d(fast_main, fast_lesser)), fast_lesser):
        rivals.append(with_fast)
    return Observed(best, rivals=rivals)
