"""The figures of a whole curve: its range, mean error, deviation, asymmetry and local steps.

The numbers in brackets are those of the formulas in Kapitonov and Pashkevich (2026).
"""

import math
from collections.abc import Sequence

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.coverage import GAP_STEPS
from gearnorm.signal.reconstruction import DenseCurve

# A side of the curve with less than this share of its length is empty.
EMPTY_SIDE = 1e-12


def worst_figures(curves: Sequence[DenseCurve]) -> dict[str, float]:
    """The figures of one direction's passes, by name.

    `error_over_travel` runs from the lowest point of any pass to the highest. `local_error` is the largest change over
    one local step, wherever it starts (6.27). If a pass holds a whole turn, the range is also the `kinematic_error`,
    and each of the `turn_means` is that of the worst such pass.
    """
    highest = max(float(curve.values.max()) for curve in curves)
    lowest = min(float(curve.values.min()) for curve in curves)
    figures = {
        "error_over_travel": highest - lowest,
        "local_error": max(float(np.abs(curve.ahead - curve.values).max()) for curve in curves),
    }
    whole = [turn_means(curve) for curve in curves if curve.coverage.whole_turns]
    if whole:
        figures["kinematic_error"] = highest - lowest
        figures |= {name: max(means[name] for means in whole) for name in whole[0]}
    return figures


def turn_means(curve: DenseCurve) -> dict[str, float]:
    """Over the curve's whole turns: its `spreads`, and `mean_local_error`, the mean size of a local step (4.21).

    Each point weighs its share of the angle.
    """
    stride, coverage = curve.mean_stride, curve.coverage
    rows = slice(0, whole_turn_rows(curve), stride)
    values = curve.values[rows]
    weights = np.gradient(curve.turns[::stride][: values.size + 1])[: values.size]
    if coverage.gaps:
        weights = np.minimum(weights, GAP_STEPS * stride / coverage.points_per_turn)
    weights = weights / weights.sum()

    means = {name: float(figure) for name, figure in spreads(values, weights).items()}
    means["asymmetry"] = round(means["asymmetry"], 10)
    means["mean_local_error"] = float(weights @ np.abs(curve.ahead[rows] - values))
    return means


def spreads(values: Array, weights: Array, blur: float = 0) -> dict[str, Array]:
    """Of each row of values about its mean (6.22, 6.23), with weights that add up to 1:

    - `mean_error`: the mean of the positive values plus the size of the mean of the negative ones (6.21);
    - `standard_deviation` (6.25);
    - `asymmetry`: the difference of those two means, in per cent of the larger (6.24).

    Where a few values stand for a whole curve, each stands for a range of this `blur`, which may lie on both sides.
    """
    centred = values - (values @ weights)[..., None]
    # About the mean, the positive values and the negative ones have the same weighted sum.
    sum_of_each_side = np.abs(centred) @ weights / 2
    is_positive = np.clip(0.5 + centred / blur, 0, 1) if blur else centred > 0
    positive_share = np.clip(is_positive @ weights, EMPTY_SIDE, 1 - EMPTY_SIDE)
    above = sum_of_each_side / positive_share
    below = sum_of_each_side / (1 - positive_share)
    is_flat = np.ptp(values, axis=-1) == 0
    return {
        "mean_error": np.where(is_flat, 0, above + below),
        "standard_deviation": np.sqrt(centred**2 @ weights),
        "asymmetry": np.where(is_flat, 0, 100 * np.abs(above - below) / np.maximum(np.maximum(above, below), 1e-300)),
    }


def whole_turn_rows(curve: DenseCurve) -> int:
    """How many of the curve's first points make whole turns. In part of a turn they all count."""
    coverage = curve.coverage
    half_step = curve.mean_stride / coverage.points_per_turn / 2
    return int(np.searchsorted(curve.turns, curve.turns[0] + (coverage.whole_turns or math.inf) - half_step))
