"""Lost and extra pulses in a rough train, where one sound interval may be twice the next.

The book's own reducer is such a case: order 294 swings its output speed by 40 % within nine pulses. That swing
repeats, so each interval is predicted from those before it, and a slip is what breaks the prediction.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gearnorm.base.arrays import Array

MEMORY = 12
LEAST_INTERVALS = 100
TRAINED_ON = 5000

# An interval is suspect when its logarithm misses the prediction by this much, and by this many usual misses.
SUSPECT_MISS = 0.25
OVER_USUAL = 2.0

# A repair must leave no more than this share of the squared misses around it.
LEFT_AFTER_REPAIR = 0.25
SPLITS = np.linspace(0.25, 0.75, 11)


def _rows(spans: Array) -> Array:
    """Each interval's logarithm after those of its predecessors, all less their mean, so that speed drops out."""
    rows = sliding_window_view(np.log(np.maximum(spans, 1e-300)), MEMORY + 1)
    return np.asarray(rows - rows[:, :-1].mean(axis=1, keepdims=True))


def _predictor(rows: Array) -> Array:
    """Weights that turn a row into its miss; fitted again without the rows that a slip has spoilt."""
    sound = np.ones(len(rows), dtype=bool)
    for _ in range(2):
        past, present = rows[sound, :-1], rows[sound, -1]
        weights = np.linalg.solve(past.T @ past + 1e-4 * len(past) * np.eye(MEMORY), past.T @ present)
        weights = np.append(-weights, 1)
        misses = np.abs(rows @ weights)
        wild = misses > max(SUSPECT_MISS, 6 * float(np.median(misses)))
        sound = np.convolve(wild, np.ones(MEMORY + 1))[: len(rows)] == 0
    return weights


def _repairs(spans: Array, at: int) -> Iterator[tuple[int, int, Array]]:
    """Each place near `at`, the lines that a repair there adds, and the intervals that it gives."""
    for place in range(at - 2, at + 2):
        before, span, after = spans[:place], spans[place], spans[place + 1 :]
        yield place, -1, np.concatenate([before, [span + after[0]], after[1:]])
        for share in SPLITS:
            yield place, 1, np.concatenate([before, [share * span, (1 - share) * span], after])


def rough_slips(spans: Array) -> dict[int, int]:
    """By interval: 1 where a pulse is lost in it, and −1 where the edge that ends it is false."""
    rows = _rows(spans)
    weights = _predictor(rows[:TRAINED_ON])
    misses = np.abs(rows @ weights)
    suspects = MEMORY + np.flatnonzero(misses > max(SUSPECT_MISS, OVER_USUAL * float(np.quantile(misses, 0.9))))

    def squared_misses(window: Array) -> float:
        return float(np.sum((_rows(window)[: MEMORY + 2] @ weights) ** 2))

    slips, done = {}, -1
    for at in suspects.tolist():
        start = at - MEMORY - 2
        if at <= done or start < 0 or at + MEMORY + 1 > spans.size:
            continue
        window = spans[start : at + MEMORY + 1]
        left, place, lines = min(
            (squared_misses(repaired), place, lines) for place, lines, repaired in _repairs(window, at - start)
        )
        if left < LEFT_AFTER_REPAIR * squared_misses(window):
            slips[start + place], done = lines, at + MEMORY + 1
    return slips
