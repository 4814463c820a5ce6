"""Lost and extra pulses in a rough train, where one sound interval may be twice the next.

The book's own reducer is such a case: order 294 swings its output speed by 40 % within nine pulses. That swing
repeats, so the logarithm of each interval is predicted from those before it, by an autoregressive model. A slip is
what breaks the prediction, where splitting an interval or joining two restores it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearnorm.base.arrays import Array

# Intervals. Each is predicted from this many before it.
MODEL_ORDER = 12
# Intervals. The model needs the first number, and is fitted to no more than the second.
MIN_INTERVALS = 100
MAX_FITTED_INTERVALS = 5000
# The ridge, for each row of the fit. A row is centred, so without one its terms would be collinear.
RIDGE = 1e-4
# A residual of this many median ones is left out of the second fit.
OUTLIER_MEDIANS = 6

# An interval is suspect when its logarithm misses the prediction by this much, and by this many 90th percentiles.
SUSPECT_RESIDUAL = 0.25
SUSPECT_OVER_USUAL = 2.0

# A repair must leave less than this share of the squared residuals around it.
MAX_LEFT_AFTER_REPAIR = 0.25
# The shares of an interval at which a lost edge is tried.
SPLITS = np.linspace(0.25, 0.75, 11)


@dataclass(frozen=True, eq=False)
class _Repair:
    """The `intervals` that result if one line is added (`lines` = 1) or taken away (−1) at the interval `place`."""

    place: int
    lines: int
    intervals: Array


def rough_slips(intervals: Array) -> dict[int, int]:
    """By the number of the interval: 1 where a pulse is lost in it, and −1 where the edge that ends it is false."""
    rows = _lagged_logarithms(intervals)
    weights = _fit_predictor(rows[:MAX_FITTED_INTERVALS])
    residuals = np.abs(rows @ weights)
    threshold = max(SUSPECT_RESIDUAL, SUSPECT_OVER_USUAL * float(np.quantile(residuals, 0.9)))
    suspects = MODEL_ORDER + np.flatnonzero(residuals > threshold)

    def squared_residuals(window: Array) -> float:
        return float(np.sum((_lagged_logarithms(window)[: MODEL_ORDER + 2] @ weights) ** 2))

    slips = {}
    explained_until = -1
    for suspect in suspects.tolist():
        start = suspect - MODEL_ORDER - 2
        end = suspect + MODEL_ORDER + 1
        if suspect <= explained_until or start < 0 or end > intervals.size:
            continue
        window = intervals[start:end]
        best = min(_repairs(window, suspect - start), key=lambda repair: squared_residuals(repair.intervals))
        if squared_residuals(best.intervals) < MAX_LEFT_AFTER_REPAIR * squared_residuals(window):
            slips[start + best.place] = best.lines
            explained_until = end
    return slips


def _lagged_logarithms(intervals: Array) -> Array:
    """A row for each interval: its predecessors' logarithms and then its own, less the predecessors' mean.

    Taking the mean away makes the speed drop out. The shape is (intervals − MODEL_ORDER, MODEL_ORDER + 1).
    """
    rows = sliding_window_view(np.log(np.maximum(intervals, 1e-300)), MODEL_ORDER + 1)
    return np.asarray(rows - rows[:, :-1].mean(axis=1, keepdims=True))


def _fit_predictor(rows: Array) -> Array:
    """The weights that turn a row into its residual. They are fitted again without the rows that a slip has spoilt."""
    weights = _ridge_fit(rows)
    residuals = np.abs(rows @ weights)
    is_outlier = residuals > max(SUSPECT_RESIDUAL, OUTLIER_MEDIANS * float(np.median(residuals)))
    holds_outlier = np.convolve(is_outlier, np.ones(MODEL_ORDER + 1))[: len(rows)] > 0
    return _ridge_fit(rows[~holds_outlier])


def _ridge_fit(rows: Array) -> Array:
    past = rows[:, :-1]
    present = rows[:, -1]
    coefficients = np.linalg.solve(past.T @ past + RIDGE * len(past) * np.eye(MODEL_ORDER), past.T @ present)
    return np.append(-coefficients, 1)


def _repairs(intervals: Array, suspect: int) -> Iterator[_Repair]:
    """Each way to join two intervals, or to split one, from two places before the suspect to one after it."""
    for place in range(suspect - 2, suspect + 2):
        before = intervals[:place]
        own = intervals[place]
        after = intervals[place + 1 :]
        yield _Repair(place, -1, np.concatenate([before, [own + after[0]], after[1:]]))
        for share in SPLITS:
            yield _Repair(place, 1, np.concatenate([before, [share * own, (1 - share) * own], after]))
