"""Rows of an angle column that are no readings: dropouts, and values held until the encoder is read again."""

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.units import RADIANS, TURN
from gearnorm.reading.columns.precision import digit_steps
from gearnorm.signal.unwrapping import COUNTER_SIZES

# No fault of a gear moves a shaft by so much, and by so many of its usual steps, and back within a few rows.
LEAST_JUMP = RADIANS["deg"]
JUMP_STEPS = 10
LONGEST_DROPOUT = 3
# A value that moves on by fewer of its last digits may only be coarse.
HELD_DIGITS = 4


def stray_rows(values: Array, radians: float) -> Indices:
    """A wrap is one large step. A dropout is two or more close together, one of them against the motion."""
    steps = np.diff(values)
    sizes = np.abs(steps)
    if sizes.size < 8 * LONGEST_DROPOUT or sizes.max() * radians < LEAST_JUMP:
        return np.empty(0, dtype=np.intp)
    usual = float(np.quantile(sizes, 0.75))
    large = np.flatnonzero(sizes > max(JUMP_STEPS * usual, LEAST_JUMP / radians))
    if not 0 < large.size < sizes.size / 8:
        return np.empty(0, dtype=np.intp)
    strays, ends = list[int](), np.array([TURN / radians, *COUNTER_SIZES])
    groups = np.split(large, 1 + np.flatnonzero(np.diff(large) > LONGEST_DROPOUT))
    lone, reach = large.size == 1, np.ptp(values)
    for group in groups:
        # At either end of the record a dropout has only one side.
        first = -1 if lone and group[0] < LONGEST_DROPOUT else group[0]
        last = sizes.size if lone and group[-1] >= sizes.size - LONGEST_DROPOUT else group[-1]
        if 0 < last - first <= 2 * LONGEST_DROPOUT:
            way = np.sign(float(np.median(steps[max(first - 5, 0) : last + 6])))
            # A shaft that stands at a counter's end goes to and fro over it.
            off = np.abs(np.subtract.outer(sizes[group], ends[ends > 0.9 * reach])).min(axis=1, initial=np.inf)
            if (off > 2 * usual + 1e-4 * ends[0]).any() and (np.sign(steps[group]) != way).any():
                strays += range(first + 1, last + 1)
    return np.array(strays, dtype=np.intp)


def held_rows(values: Array, other: Array) -> NDArray[np.bool_]:
    """The rows that repeat an encoder's last value, at a steady beat, while the other encoder moves on.

    A shaft that really stands, as when it sticks, keeps its rows.
    """
    held = np.zeros(values.size, dtype=bool)
    fresh = np.flatnonzero(np.diff(values, prepend=np.inf))
    if not 8 < fresh.size < 0.7 * values.size or np.count_nonzero(np.diff(other)) < 0.9 * other.size:
        return held
    dwells = np.diff(fresh, append=values.size)
    beat = float(np.median(dwells))
    coarse = float(np.median(np.abs(np.diff(values[fresh])))) <= HELD_DIGITS * digit_steps(values).max()
    if not coarse and np.mean(np.abs(dwells - beat) <= 1) > 0.95:
        held = np.repeat(dwells <= beat + 1, dwells)
        held[fresh] = False
    return held
