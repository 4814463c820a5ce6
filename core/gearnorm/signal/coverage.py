"""How much of the output's turn a record covers, and how densely."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array

# This much of a turn, or of a cycle, counts as a whole one.
WHOLE = 0.995 - 1e-9

# A step is a gap in the record when it is this many usual steps long, and more than WHOLE allows.
GAP_STEPS = 20


def weighted_median(values: Array, weights: Array) -> float:
    stride = max(1, values.size // 50_000)
    values, weights = values[::stride], weights[::stride]
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(total, total[-1] / 2)]])


@dataclass(frozen=True)
class Coverage:
    """`turns` is the span plus one step. `seen` is the share of one revolution that has samples."""

    turns: float
    seen: float
    points_per_turn: float
    gaps: int

    @property
    def whole_turns(self) -> int:
        return int(self.turns + 1 - WHOLE) if self.seen >= WHOLE else 0


def coverage(turns: Array) -> Coverage:
    """The coverage of sorted positions. Repeated readings at one position count once."""
    steps = np.diff(turns)
    if steps.max() < 2 * steps.min():
        step = float(steps.mean())
        return Coverage(step * turns.size, min(step * turns.size, 1), 1 / step, 0)
    moving = steps[steps > 0]
    # Weighted by length, so that clusters do not set it; capped, so that one long gap does not.
    usual = weighted_median(moving, np.minimum(moving, moving.sum() / 50))
    is_gap = steps > max(GAP_STEPS * usual, 1 - WHOLE)
    step = float(steps[~is_gap].sum()) / int(np.count_nonzero(steps[~is_gap] > usual / 100))
    starts = turns[np.concatenate([[True], is_gap])]
    ends = turns[np.concatenate([is_gap, [True]])] + step
    return Coverage(float(ends[-1] - starts[0]), _share_of_circle(starts, ends), 1 / step, int(is_gap.sum()))


def _share_of_circle(starts: Array, ends: Array) -> float:
    """How much of one revolution some stretches cover, when they are laid over each other."""
    lengths = np.minimum(ends - starts, 1)
    starts = np.concatenate([starts % 1 - 1, starts % 1])
    order = np.argsort(starts)
    ends = np.clip((starts + np.tile(lengths, 2))[order], 0, 1)
    reached = np.concatenate([[0], np.maximum.accumulate(ends)[:-1]])
    return float(np.maximum(ends - np.maximum(np.clip(starts[order], 0, 1), reached), 0).sum())
