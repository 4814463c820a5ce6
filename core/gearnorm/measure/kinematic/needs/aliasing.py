"""Named lines that are too fast for a record's points, and fold on to a slot."""

import math
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import count

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.drive.orders import DriveLine
from gearnorm.signal.coverage import Coverage

# Uneven steps spread a folded line. With less than this share of it left on the slot, it is only noise.
LEAST_SHARE = 0.2


def _folds(fast: Array, slots: Array, points: float, turns: float) -> np.ndarray:
    folded = np.abs(fast - points * np.rint(fast / points))
    return np.asarray((np.abs(np.subtract.outer(slots, folded)) * turns < 0.8) & (fast > points / 2))


def folded_lines(
    turns: Array, cover: Coverage, named: Sequence[DriveLine], limited: Collection[Fraction]
) -> Iterator[tuple[Fraction, float, bool, str]]:
    """Each slot that a line folds on to, the share of that line which it takes, whether that is strong, and why."""
    if not (limited and named and float(named[-1].order) > cover.points_per_turn / 2):
        return
    slots, fast = list(limited), np.array([float(line.order) for line in named])
    orders, some = np.array(slots, dtype=float), turns[:: 1 + turns.size // 20_000]
    for row, column in np.argwhere(_folds(fast, orders, cover.points_per_turn, cover.turns)):
        beats = fast[column] + np.array([[-1], [1]]) * orders[row]
        share = float(np.abs(np.exp(2j * np.pi * beats * some).mean(axis=1)).max())
        if share > LEAST_SHARE and orders[row] < cover.points_per_turn / 2:
            more = count(100 * math.floor(cover.points_per_turn / 100 + 1.01), 100)
            points = next(n for n in more if not _folds(fast, orders, n, 1).any())
            reason = say(
                "order {order:.5g} folds on to it as an alias at {points:.0f} points a turn; "
                "record {better} points a turn",
                order=fast[column],
                points=cover.points_per_turn,
                better=points,
            )
            # A line with a slot of its own is a strong one, and could cancel any error of this slot unseen.
            yield slots[row], share, bool(named[column].slots), reason
