"""The figures of a whole curve: its range, mean error, deviation, asymmetry and local steps.

The numbers in brackets are those of the formulas in Kapitonov and Pashkevich (2026).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.coverage import GAP_STEPS
from gearnorm.signal.reconstruction import DenseCurve


@dataclass(frozen=True)
class TurnFigures:
    """Over the whole turns of a curve, about its mean (6.22, 6.23). Each point weighs its share of the angle.

    - `mean_error`: the mean of the positive values plus the size of the mean of the negative ones (6.21);
    - `standard_deviation` (6.25);
    - `asymmetry`: the difference of those two means, in per cent of the larger (6.24);
    - `local_error`: the largest change over one local step, wherever in the record it starts (6.27);
    - `mean_local_error`: the mean size of that change (4.21).
    """

    mean_error: float
    standard_deviation: float
    asymmetry: float
    local_error: float
    mean_local_error: float


def worst_figures(curves: Sequence[DenseCurve]) -> dict[str, float]:
    """The figures of one direction's passes, by name.

    `error_over_travel` runs from the lowest point of any pass to the highest. If a pass holds a whole turn, that is
    also the `kinematic_error`, and each of the `TurnFigures` is that of the worst such pass.
    """
    highest = max(float(curve.values.max()) for curve in curves)
    lowest = min(float(curve.values.min()) for curve in curves)
    figures = {"error_over_travel": highest - lowest}
    whole = [turn_figures(curve) for curve in curves if curve.coverage.whole_turns]
    if whole:
        figures["kinematic_error"] = highest - lowest
        for field in fields(TurnFigures):
            figures[field.name] = max(getattr(one, field.name) for one in whole)
    return figures


def turn_figures(curve: DenseCurve) -> TurnFigures:
    """The curve must hold a whole turn."""
    local_steps = np.abs(curve.ahead - curve.values)
    rows, weights = _whole_turns(curve)
    centred = curve.values[rows] - weights @ curve.values[rows]

    # About the mean, the positive values and the negative ones have the same weighted sum.
    sum_of_each_side = float(weights @ np.abs(centred)) / 2
    positive_share = float(weights @ (centred > 0))
    above = _mean_of_side(sum_of_each_side, positive_share)
    below = _mean_of_side(sum_of_each_side, 1 - positive_share)
    asymmetry = 100 * abs(above - below) / max(above, below) if above or below else 0.0
    return TurnFigures(
        mean_error=above + below,
        standard_deviation=math.sqrt(weights @ centred**2),
        asymmetry=round(asymmetry, 10),
        local_error=float(local_steps.max()),
        mean_local_error=float(weights @ local_steps[rows]),
    )


def _whole_turns(curve: DenseCurve) -> tuple[slice, Array]:
    """The rows that a mean is taken over, and the share of the angle that each stands for."""
    stride, coverage = curve.mean_stride, curve.coverage
    usual_step = stride / coverage.points_per_turn
    end = int(np.searchsorted(curve.turns, curve.turns[0] + coverage.whole_turns - usual_step / 2))
    count = math.ceil(end / stride)
    weights = np.gradient(curve.turns[::stride][: count + 1])[:count]
    if coverage.gaps:
        weights = np.minimum(weights, GAP_STEPS * usual_step)
    return slice(0, end, stride), weights / weights.sum()


def _mean_of_side(total: float, share: float) -> float:
    return total / share if share > 1e-12 else 0.0
