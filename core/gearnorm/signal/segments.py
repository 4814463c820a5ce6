"""Cut a record into the stretches in which it moves one way."""

import numpy as np

from gearnorm.base.arrays import Array

MAX_REVERSALS = 2000


def turning_points(position: Array, least: float) -> list[int]:
    """Where a position turns back by more than `least`, with both ends."""
    steps = np.diff(position)
    moves = np.flatnonzero(steps)
    rising = steps[moves] > 0
    candidates = [*(moves[:-1][rising[1:] != rising[:-1]] + 1).tolist(), position.size - 1]
    values = position[candidates].tolist()
    points, sign, extreme, best = [0], 0, 0, float(position[0])
    for index, value in zip(candidates, values, strict=True):
        if sign == 0:
            if abs(value - best) > least:
                sign, extreme, best = (1 if value > best else -1), index, value
        elif (value - best) * sign > 0:
            extreme, best = index, value
        elif (best - value) * sign > least:
            points.append(extreme)
            sign, extreme, best = -sign, index, value
    return [*points, position.size - 1]
