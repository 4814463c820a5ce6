"""How much of a turn a record covers, and how densely. Positions are in turns."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearnorm.signal.arrays import Array

# This much of a turn, or of a cycle, counts as a whole one.
WHOLE = 0.995 - 1e-9

# A step is a gap in the record when it is this many usual steps long, and more than WHOLE allows.
GAP_STEPS = 20

# In finding the usual step, no single step weighs more than this share of the record.
MOST_WEIGHT = 1 / 50
# A step under this share of the usual one is a repeated reading.
REPEATED_WITHIN = 1 / 100
ENOUGH_FOR_A_MEDIAN = 50_000

# Rows are missing where a step is this many times the longest of the usual ones, which are this share of all.
# Readings that come at random moments have such a step about once in a million.
HOLE_FROM = 3
USUAL_STEPS = 0.99


@dataclass(frozen=True)
class Coverage:
    """`turns` is the span plus one step. `seen` is the share of one revolution that has samples."""

    turns: float
    seen: float
    points_per_turn: float
    gaps: int

    @property
    def whole_turns(self) -> int:
        """How many whole turns the record holds. It holds none unless it has samples all the way round."""
        return int(self.turns + 1 - WHOLE) if self.seen >= WHOLE else 0


def coverage(turns: Array) -> Coverage:
    """The coverage of rising positions. Repeated readings at one position count once.

    >>> coverage(np.arange(6) / 8)
    Coverage(turns=0.75, seen=0.75, points_per_turn=8.0, gaps=0)
    """
    steps = np.diff(turns)
    if steps.max() < 2 * steps.min():
        step = float(steps.mean())
        length = step * turns.size
        return Coverage(turns=length, seen=min(length, 1), points_per_turn=1 / step, gaps=0)

    moving = steps[steps > 0]
    # Weighted by length, so that clusters do not set it; capped, so that one long gap does not.
    usual = weighted_median(moving, np.minimum(moving, MOST_WEIGHT * moving.sum()))
    is_gap = steps > max(GAP_STEPS * usual, 1 - WHOLE)
    within_stretches = steps[~is_gap]
    step = float(within_stretches.sum()) / int(np.count_nonzero(within_stretches > REPEATED_WITHIN * usual))
    starts = turns[np.concatenate([[True], is_gap])]
    ends = turns[np.concatenate([is_gap, [True]])] + step
    return Coverage(
        turns=float(ends[-1] - starts[0]),
        seen=_share_of_circle(starts, ends),
        points_per_turn=1 / step,
        gaps=int(is_gap.sum()),
    )


class Hole(NamedTuple):
    """A stretch of the revolution with no reading, in turns."""

    start: float = 0
    length: float = 0


def widest_hole(turns: Array, repeats: bool = True) -> Hole:
    """Where rows are missing among rising positions, and no other turn has them. Its length is 0 if there is none.

    Unless the curve `repeats` from turn to turn, as a rack's does not, no turn stands for another.

    >>> widest_hole(np.delete(np.arange(512), range(129, 144)) / 512)
    Hole(start=0.25, length=0.03125)
    """
    steps = np.diff(turns)
    if steps.max() < HOLE_FROM * steps.min():
        return Hole()
    least_length = HOLE_FROM * np.quantile(steps, USUAL_STEPS)
    if steps.max() <= least_length:
        return Hole()
    if not repeats:
        return Hole(float(turns[np.argmax(steps)]), float(steps.max()))
    from_first = np.sort((turns - turns[0]) % 1)
    if turns[-1] - turns[0] >= 1:
        from_first = np.append(from_first, 1)
    lengths = np.diff(from_first)
    widest = int(np.argmax(lengths))
    if lengths[widest] <= least_length:
        return Hole()
    return Hole(float((turns[0] + from_first[widest]) % 1), float(lengths[widest]))


def weighted_median(values: Array, weights: Array) -> float:
    """The value at which half of the weight is reached."""
    stride = max(1, values.size // ENOUGH_FOR_A_MEDIAN)
    values, weights = values[::stride], weights[::stride]
    order = np.argsort(values)
    total = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(total, total[-1] / 2)]])


def _share_of_circle(starts: Array, ends: Array) -> float:
    """How much of one revolution some stretches cover, when they are laid over each other."""
    # Each stretch is also laid one turn back, so that what runs past the turn's end comes in at its start.
    lengths = np.tile(np.minimum(ends - starts, 1), 2)
    starts = np.concatenate([starts % 1 - 1, starts % 1])
    order = np.argsort(starts)
    ends = np.clip((starts + lengths)[order], 0, 1)
    starts = np.clip(starts[order], 0, 1)
    reached_before = np.concatenate([[0], np.maximum.accumulate(ends)[:-1]])
    newly_covered = np.maximum(ends - np.maximum(starts, reached_before), 0)
    return float(newly_covered.sum())
